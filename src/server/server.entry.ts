// dist/server.js, which `sq serve` loads. Nothing else that the command does has to wait for fastify.
import { SqError } from '../messages/error.ts';
import { setLanguage } from '../messages/text.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { startServer } from './app.ts';
import type { RunningServer, ServerOptions } from './options.ts';

/** The command's bundle has its own `SqError` and its own language, so both are handed across. */
export async function serve(workspace: Workspace, options: ServerOptions): Promise<RunningServer | SqError> {
  setLanguage(options.language ?? 'en');
  try {
    return await startServer(workspace, options);
  } catch (error) {
    if (error instanceof SqError) return error;
    throw error;
  }
}
