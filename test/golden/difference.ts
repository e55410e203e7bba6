import sharp from 'sharp';

/** In CIELAB units, where about 2.3 is just noticeable. `mean` catches a cast over everything, and `worst` a local fault. */
export const TOLERANCE = { mean: 0.5, worst: 4 };
const BLOCK = 8;

/** How different two images look: the mean colour difference of all pixels, and that of the worst block of 8 by 8. */
export async function perceivedDifference(first, second) {
  const found = { mean: 0, worst: 0 };
  // A shadow in the alpha shows only over white, and a pale fringe only over black.
  for (const background of ['white', 'black']) {
    const [a, b] = await Promise.all([first, second].map((image) => asSeen(image, background)));
    if (a.width !== b.width || a.height !== b.height) return { mean: Infinity, worst: Infinity };
    const across = Math.ceil(a.width / BLOCK);
    const blocks = new Float64Array(across * Math.ceil(a.height / BLOCK));
    for (let at = 0; at < a.width * a.height; at++) {
      const block = Math.floor(at / a.width / BLOCK) * across + Math.floor((at % a.width) / BLOCK);
      blocks[block] += Math.hypot(...[0, 1, 2].map((channel) => a.lab[3 * at + channel] - b.lab[3 * at + channel]));
    }
    found.mean = Math.max(found.mean, blocks.reduce((sum, block) => sum + block) / (a.width * a.height));
    found.worst = Math.max(found.worst, Math.max(...blocks) / BLOCK ** 2);
  }
  return found;
}

export const looksTheSame = ({ mean, worst }) => mean <= TOLERANCE.mean && worst <= TOLERANCE.worst;

/** Over a background, and blurred a little, since the eye averages fine noise. */
async function asSeen(image, background) {
  const { data, info } = await sharp(image)
    .flatten({ background })
    .blur(0.7)
    .toColourspace('lab')
    .raw({ depth: 'float' })
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, lab: new Float32Array(Uint8Array.from(data).buffer) };
}
