// The other end of `SideProcess`. Its first message is the workspace, and every later one a call.
import { messageOf, SqError } from '../../messages/error.ts';
import { findLanguage, setLanguage } from '../../messages/text.ts';
import { explain } from '../../repo/explain.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { SideAnswer, SideRequest } from '../side-process.ts';
import { ending } from './ending.ts';
import { operations } from './operations.ts';

/** How long work may take to clean up after the server has gone. A kill is safe too. */
const GRACE_MS = 3_000;

setLanguage(findLanguage(process.argv[2]) ?? 'en');
// Ctrl-C reaches the whole process group, but it is for the server to say when this ends.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => {
  ending.abort();
  setTimeout(() => process.exit(), GRACE_MS).unref();
});

let workspace: Workspace | undefined;
process.on('message', async (message: Workspace | SideRequest) => {
  if (!('args' in message)) workspace = message;
  else process.send?.(await answer(message), undefined, undefined, () => undefined);
});

async function answer({ id, name, args }: SideRequest): Promise<SideAnswer> {
  try {
    return { id, result: await (operations[name] as (...all: unknown[]) => unknown)(workspace, ...args) };
  } catch (thrown) {
    const error = explain(thrown);
    if (error instanceof SqError) return { id, failure: { code: error.code, message: error.message } };
    return { id, failure: { message: (error instanceof Error && error.stack) || messageOf(error) } };
  }
}
