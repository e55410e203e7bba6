import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

/** An option's number, if it was given. One outside the range is bad usage. */
export function inRange(flag: string, value: number | undefined, least: number, most: number): number | undefined {
  if (value === undefined || (value >= least && value <= most)) return value;
  throw new SqError('usage', text.server.outOfRange(flag, least, most));
}
