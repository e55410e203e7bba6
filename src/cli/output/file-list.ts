import { describeGaps, describeRanges, groupSequences } from '../../engine/client.ts';
import { text } from '../../messages/text.ts';
import { byPath } from '../../repo/store/merge-files.ts';

/** One file, or a whole frame sequence or UDIM set. */
export interface FileEntry {
  /** The file's path, or the set's pattern with its numbers. */
  label: string;
  paths: string[];
}

/** Files as they are shown to people, in order, with each sequence or set as one entry. */
export function listFiles(paths: readonly string[]): FileEntry[] {
  const { sets, singles } = groupSequences(paths);
  const entries = sets.map((set) => {
    const numbers = set.members.map(({ number }) => number);
    const gaps = describeGaps(set);
    const range = gaps ? `${numbers[0]}-${numbers.at(-1)}` : describeRanges(numbers);
    const label = `${set.pattern} ${text.cli.fileSet(set.type, numbers.length, range, gaps)}`;
    return { path: set.pattern, label, paths: set.members.map(({ path }) => path) };
  });
  return [...entries, ...singles.map((path) => ({ path, label: path, paths: [path] }))].sort(byPath);
}
