// Loaded before the command line, which it kills in the middle of saving a run: once the last input file is written.
import Database from 'better-sqlite3';

const statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
const { run } = statement;
statement.run = function (...values) {
  if (values.includes('big')) process.kill(process.pid, 'SIGKILL');
  return run.apply(this, values);
};
