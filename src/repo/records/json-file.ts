import { ignoring, MISSING, readText } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

/** The version of the stored format that this release writes, and the highest that it reads in all but `asset.json`. */
export const FORMAT = 1;

/**
 * Reads one of the repository's JSON files; `undefined` if there is none. Anyone who shares the disk can have written
 * it, so `isValid` must vouch for every field that becomes part of a path.
 */
export function readJsonFile<T extends { format: number }>(
  path: string,
  isValid: (value: T) => boolean,
  highest = FORMAT,
): T | undefined {
  const content = ignoring(MISSING, () => readText(path));
  if (content === undefined) return undefined;
  let value: T | undefined;
  try {
    value = JSON.parse(content) as T;
    if (value.format <= highest && isValid(value)) return value;
  } catch {
    // Reported below, like any other damage.
  }
  if (value && value.format > highest) {
    throw new SqError('newer-format', text.storage.newerFormat(path, value.format, highest));
  }
  throw new SqError('damaged', text.storage.recordDamaged(path));
}

/** The result of `read`, or `undefined` if the record it reads is damaged. For readers that can do without it. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SqError && error.code === 'damaged') return undefined;
    throw error;
  }
}

export function formatJson(value: unknown): string {
  return `${JSON.stringify(value, null, 1)}\n`;
}
