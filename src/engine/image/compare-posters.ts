import { text } from '../../messages/text.ts';
import { createPicture } from './canvas.ts';
import { layOutSheet, openPoster } from './contact-sheet.ts';
import type { Image } from './image.ts';

const SIDE = 512;
/** Steps of 255 that nobody would see. */
const UNNOTICED = 3;
const HOTTEST = 96;

/** A PNG of two posters side by side, and a map that glows where they differ. */
export async function comparePosters(
  a: Uint8Array | undefined,
  b: Uint8Array | undefined,
  labels: readonly [string, string],
): Promise<Uint8Array> {
  const posters = await Promise.all([openPoster(a, SIDE), openPoster(b, SIDE)]);
  const { map, changed } = mapDifference(
    posters[0] ?? createPicture(SIDE, SIDE),
    posters[1] ?? createPicture(SIDE, SIDE),
  );
  const panels = [...posters, map].map((picture, index) => ({
    label: labels[index] ?? text.previews.difference(changed / SIDE ** 2),
    picture: async () => picture,
  }));
  return layOutSheet(panels, panels.length, SIDE);
}

/** Red for a slight change, through to yellow for a strong one, over a dim grey copy for orientation. */
function mapDifference({ pixels: a }: Image<8>, { pixels: b }: Image<8>): { map: Image<8>; changed: number } {
  const map = createPicture(SIDE, SIDE, '#000000');
  let changed = 0;
  for (let at = 0; at < a.length; at += 4) {
    let difference = Math.abs(a[at + 3] - b[at + 3]);
    for (let lane = at; lane < at + 3; lane++) {
      difference = Math.max(difference, Math.abs(a[lane] * a[at + 3] - b[lane] * b[at + 3]) / 255);
    }
    if (difference > UNNOTICED) {
      const heat = Math.min(1, difference / HOTTEST);
      map.pixels.set([Math.min(255, 130 + 300 * heat), 30 + 200 * heat * heat, 50], at);
      changed++;
    } else {
      map.pixels.fill(16 + ((20 + b[at + 1] / 4) * b[at + 3]) / 255, at, at + 3);
    }
  }
  return { map, changed };
}
