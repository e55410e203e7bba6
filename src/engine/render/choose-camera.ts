import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';

/** The camera that `--camera` means: by its name in any letter case, or by its number from 1. */
export function chooseCamera<Camera extends { name?: string }>(
  cameras: readonly Camera[],
  wanted: string,
  flag = '--camera',
): Camera {
  const found =
    cameras.find(({ name }) => name === wanted) ??
    cameras.find(({ name }) => name?.toLowerCase() === wanted.toLowerCase()) ??
    (/^\d+$/.test(wanted) ? cameras[Number(wanted) - 1] : undefined);
  if (found) return found;
  if (cameras.length === 0) throw new SqError('not-found', text.output.noCameras);
  const names = cameras.map(({ name }, index) => name || String(index + 1));
  throw new SqError('not-found', text.output.noSuch(flag, wanted, nearest(wanted, names), names));
}
