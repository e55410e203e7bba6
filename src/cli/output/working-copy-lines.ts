// How `sq checkout`, `sq update` and `sq status` speak of a working copy.
import type { Updated, WorkingCopyStatus } from '../../checkin/working-copy/contract.ts';
import { text } from '../../messages/text.ts';
import { fileChangeRows } from './change-lines.ts';
import { columns, styled } from './terminal.ts';

export function updateLines(result: Updated): string[] {
  const words = text.checkout.update;
  const { labels } = words;
  const rows = [
    ...fileChangeRows({ ...result, unchanged: 0 }),
    ...result.mine.map((path) => [labels.mine, path]),
    ...result.setAside.map(({ path, location }) => [styled('yellow', labels.setAside), `${path} -> ${location}`]),
    ...result.conflicts.flatMap((conflict) => [
      [styled('red', labels.conflict), text.checkout.waiting(conflict)],
      ...(conflict.theirs === null ? [] : [['', styled('dim', `${labels.theirs}: ${conflict.theirs}`)]]),
    ]),
    ...result.failures.map(({ path, message }) => [styled('red', labels.failure), `${path}: ${message}`]),
  ];
  return [
    ...columns(rows, '  '),
    ...(result.merged.length > 0 && result.ok ? [words.merged(result.merged)] : []),
    ...(result.conflicts.length > 0 ? [words.howToResolve] : []),
    ...(result.failures.length > 0 ? [words.tryAgain] : []),
  ];
}

/** Nothing for one that is up to date. */
export function standingLines({ newer, waiting, upToDate }: WorkingCopyStatus): string[] {
  if (upToDate) return [];
  const words = text.checkout.status;
  return [
    ...(newer.length + waiting.length > 0 ? [styled('yellow', words.behind)] : []),
    ...newer.map((each) => `  ${words.newer(each)}`),
    ...waiting.map((each) => `  ${text.checkout.waiting(each)}`),
    words.runUpdate,
  ];
}
