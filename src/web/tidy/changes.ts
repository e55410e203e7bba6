// Changes to many assets, and telling the user what came of them.
import { messageOf } from '../../messages/error.ts';
import type { Deleted, Failure } from '../../server/tidying-schemas.ts';
import { apiUrl, call, refresh } from '../api.ts';
import { type ToastAction, toast } from '../parts/toast.tsx';
import { Store } from '../store.ts';
import { text } from '../text.ts';
import { selection, stopSelecting } from './selection.ts';

const MAX_PROBLEMS = 4;

export const isChanging = new Store(false);

export const tagAssets = (uris: string[], add: string[], remove: string[]): Promise<boolean> =>
  change('PATCH', '/assets/keywords', { uris, add, remove }, text.tidy.tagged);

export const moveAssets = (moves: { uri: string; to: string }[], say: (count: number) => string): Promise<boolean> =>
  change('POST', '/assets/move', { moves }, say);

export const restoreAssets = (ids: string[]): Promise<boolean> =>
  change('POST', '/trash/restore', { ids }, text.tidy.restored);

export const deleteAssets = (uris: string[]): Promise<boolean> =>
  change<Deleted>('POST', '/trash', { uris }, text.tidy.deleted, (done) => ({
    label: text.tidy.undo,
    run: () => restoreAssets(done.map(({ id }) => id)),
  }));

/** Says whether any asset was changed. Those that were refused stay selected. */
async function change<Result extends object>(
  method: string,
  path: string,
  body: object,
  say: (count: number) => string,
  undo?: (done: Result[]) => ToastAction,
): Promise<boolean> {
  isChanging.set(true);
  try {
    type Answer = { done: (Result & { warnings?: string[] })[]; failures: Failure[] };
    const { done, failures } = await call<Answer>(method, apiUrl(path), { body });
    const problems = [...failures.map(({ message }) => message), ...done.flatMap(({ warnings = [] }) => warnings)];
    const lines = [
      ...(done.length > 0 ? [say(done.length)] : []),
      ...problems.slice(0, MAX_PROBLEMS),
      ...(problems.length > MAX_PROBLEMS ? [text.tidy.moreProblems(problems.length - MAX_PROBLEMS)] : []),
    ];
    toast(lines.join('\n'), problems.length > 0 ? 'failure' : 'news', done.length > 0 ? undo?.(done) : undefined);
    const refused = [...(selection.value ?? [])].filter(([uri]) => failures.some((failure) => failure.uri === uri));
    if (refused.length > 0) selection.set(new Map(refused));
    else stopSelecting();
    return done.length > 0;
  } catch (error) {
    toast(messageOf(error), 'failure');
    return false;
  } finally {
    isChanging.set(false);
    refresh();
  }
}
