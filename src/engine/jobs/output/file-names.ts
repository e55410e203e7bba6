import { join, parse } from 'node:path';
import type { RenderedFile } from './render-job.ts';

/** The last `####` or `%04d` of a name, with the dot, dash or underscore before it. */
const FRAME_MARK = /^(.*?)([._-]?)(?:(#+)|%0?(\d?)d)(?!.*(?:#|%0?\d?d))(.*)$/s;

export const hasFrameMark = (output: string): boolean => FRAME_MARK.test(parse(output).name);

/**
 * Where one picture goes: `shot.png` becomes `shot_left_normal.12.png`. The frame number comes last, so that each eye
 * and pass is a sequence of its own.
 */
export function fileNameOf(
  output: string,
  { content, frame, eye }: Omit<RenderedFile, 'path'>,
  { padding = 1, extension = parse(output).ext } = {},
): string {
  const { dir, name } = parse(output);
  const tags = [eye, content === 'image' ? undefined : content].filter((tag) => tag !== undefined);
  const tagged = (stem: string): string => [stem, ...tags].filter(Boolean).join('_');
  if (frame === undefined) return join(dir, tagged(name) + extension);
  const [, stem = name, separator = '.', hashes, digits, rest = ''] = FRAME_MARK.exec(name) ?? [];
  const number = String(frame).padStart(hashes?.length ?? Number(digits ?? padding), '0');
  return join(dir, tagged(stem) + separator + number + rest + extension);
}
