import { type Depth, type Image, whiteOf } from '../image.ts';

const SAMPLES = 20_000;
/** Alpha up to `clear` shows nothing, and from `solid` on hides what is behind. */
const ALPHA = { clear: 0.004, solid: 0.9 };
/** A cut-out or a sprite has at least this share of clear pixels, or of solid ones. */
const LEAST_SHARE = { clear: 0.1, solid: 0.1 };
/** Under this mean, alpha would hide the picture more than it shows it. */
const FAINT = 0.35;

/**
 * Whether the fourth channel holds something other than transparency, such as a game's specular mask, or the zeros
 * that exporters leave under a good picture. Transparency outlines something; data only dims everything.
 */
export function holdsDataInAlpha(image: Image<Depth>): boolean {
  const [{ pixels }, white] = [image, whiteOf(image)];
  let at = 3;
  while (pixels[at] <= 0) at += 4;
  if (at >= pixels.length) return pixels.some((value) => value > 0);
  const stride = 4 * (Math.floor(pixels.length / 4 / SAMPLES) | 1);
  let [count, sum, clear, solid] = [0, 0, 0, 0];
  for (at = 3; at < pixels.length; at += stride, count++) {
    const alpha = pixels[at] / white;
    sum += alpha;
    if (alpha <= ALPHA.clear) clear++;
    if (alpha >= ALPHA.solid) solid++;
  }
  return sum < FAINT * count && clear < LEAST_SHARE.clear * count && solid < LEAST_SHARE.solid * count;
}
