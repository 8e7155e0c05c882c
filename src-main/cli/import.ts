import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, table, tell } from './print.ts';

export function importCommand(file: string, options: CommonOptions): Promise<void> {
  return withLab(options, async ({ api }) => {
    const imported = await api.importBundle(file);
    if (options.json) return printJson(imported);
    const { ids, added, updated, restored, present } = imported;
    const runs = await Promise.all(
      ids.map(async (id) => api.getRun(id).then(({ kind, name }) => [id, kind, name])),
    );
    print(table(runs));
    tell(
      `${added} added, ${updated} brought up to date, ${restored} restored, ${present} already in the library.`,
    );
  });
}
