import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const ban = (regex, message, allowTypeImports = false) => ({ regex, message, allowTypeImports });
const folders = (...names) => `(^|/)(${names.join('|')})/`;
const layer = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const PURE = ban(
  `^(node:|electron$|better-sqlite3$|svelte)|${folders('src-main', 'src-renderer', 'db')}`,
  'The simulator is pure TypeScript.',
);
const NO_HOSTS = ban(folders('electron', 'web', 'cli'), 'Hosts import the lab, never the other way round.');
const NO_ELECTRON = ban('^electron$', 'Only src-main/electron runs in Electron.', true);
const NO_SQLITE = ban('^better-sqlite3$|db/store', 'Only the lab reads and writes the library.');
const MACHINE = ['state', 'declarations', 'isa', 'program', 'core', 'memory', 'network', 'machine'];

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['src-renderer/**', 'tests/e2e/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['{src-sim,src-main,src-renderer,db,scripts}/**/*.{ts,svelte}'],
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },

  layer(['src-sim/**'], PURE),
  layer(
    MACHINE.map((folder) => `src-sim/${folder}/**`),
    PURE,
    ban(
      folders('schemes', 'faults', 'experiments'),
      'The machine knows nothing of schemes, faults or experiments.',
    ),
  ),
  layer(
    ['src-sim/schemes/**'],
    PURE,
    ban(folders('faults', 'experiments'), 'A scheme never learns from the injector.'),
    ban('machine/machine\\.ts$', 'A scheme reaches the machine only through its ports.'),
  ),
  {
    files: ['src-sim/schemes/{redundancy,lockstep,tmr,reunion,redac,dcc,parallel-tlr,look-ahead,smde}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "Literal[value='dead'], MemberExpression[property.name=/^(answers|statusOf)$/]",
          message: 'A scheme cannot see that a part is dead. Use `ask`, and let a timeout find the silence.',
        },
      ],
    },
  },
  layer(
    ['src-sim/faults/**'],
    PURE,
    ban(folders('schemes', 'experiments'), 'Faults strike declared state, whoever owns it.'),
  ),
  layer(['db/**', 'src-main/lab/**'], NO_HOSTS, NO_ELECTRON),
  layer(['src-main/simulator/**'], NO_HOSTS, NO_ELECTRON, NO_SQLITE),
  layer(['src-main/{cli,web}/**'], NO_ELECTRON, NO_SQLITE),
  layer(['src-main/electron/**'], NO_SQLITE),
  layer(
    ['src-renderer/**'],
    ban(
      `^(node:|electron$)|${folders('src-main', 'db')}`,
      'Screens reach the lab only through its API.',
      true,
    ),
    ban(
      'src-sim/(?!(text|bytes|errors|declarations/(parameters|labels)|experiments/campaign/(labels|distribution)|network/(topology|grid))\\.ts$)',
      'Screens take only types and a few small helpers from the simulator.',
      true,
    ),
  ),
);
