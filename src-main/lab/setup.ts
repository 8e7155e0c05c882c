import type { SetupApi } from './setup-api.ts';
import type { Workspace } from './workspace.ts';

export function setupOf(workspace: Workspace): SetupApi {
  return {
    beginUpload: () => workspace.newFolder(),
    upload: (folder, name, piece) => workspace.append(folder, name, Buffer.from(piece, 'base64')),
  };
}
