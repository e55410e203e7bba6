// How differences are shown by `sq status` and `sq diff`.
import type { Change } from '../../checkin/diff.ts';
import type { FileChanges } from '../../checkin/file-changes.ts';
import { text } from '../../messages/text.ts';
import { listFiles } from './file-list.ts';
import { styled } from './terminal.ts';

const COLOURS = { added: 'green', modified: 'yellow', removed: 'red' } as const;

/** Rows for `columns`, with a sequence or a set of tiles as one. */
export function fileChangeRows(changes: FileChanges): string[][] {
  return (['added', 'modified', 'removed'] as const).flatMap((kind) =>
    listFiles(changes[kind]).map(({ label }) => [styled(COLOURS[kind], text.history.changes[kind]), label]),
  );
}

export function changeRows(label: string, changes: readonly Change[]): string[][] {
  return changes.map((change) => [styled('dim', label), `${change.name}: ${describeChange(change)}`]);
}

export function describeChange({ before, after }: Change): string {
  return `${before ?? text.history.changes.none} -> ${after ?? text.history.changes.none}`;
}
