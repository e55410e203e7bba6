import { apply, divide, lanes, mix, multiply } from '../../../scene/graph-algebra.ts';
import { FACE_PAIRS, faceUv, strongestAxis } from '../../projections/box-faces.ts';
import { mappedColor } from '../../values/mapped.ts';
import { environmentTexture } from '../families.ts';
import { abs, largestLane, sum } from '../shaping.ts';
import { refuseTranslation } from './distance.ts';

/** Keeps a lookup off the very edge of an image, where it would wrap. */
const INSET = 0.002;

export const cube = environmentTexture({
  name: 'cube',
  description: 'Six textures lining an infinite box, upright as seen from inside.',
  parameters: {
    right: mappedColor('black', 'At +X.'),
    left: mappedColor('black', 'At -X.'),
    top: mappedColor('black', 'At +Y. Its bottom edge meets the front.'),
    bottom: mappedColor('black', 'At -Y. Its top edge meets the front.'),
    front: mappedColor('black', 'At -Z, straight ahead.'),
    back: mappedColor('black', 'At +Z.'),
  },
  pattern(definition, at) {
    refuseTranslation(definition);
    // From inside, a box is the mirror image of itself from outside.
    const mirrored = multiply(at.direction, [1, 1, -1]);
    const weights = strongestAxis(mirrored);
    const onBox = divide(mirrored, largestLane(abs(mirrored)));
    const faces = FACE_PAIRS.map(([positive, negative], axis) => {
      const face = at.moved({
        uv: apply('clamp', faceUv(onBox, mirrored, axis), INSET, 1 - INSET),
        uvWidth: multiply(at.directionWidth, 0.6),
      });
      const side = lanes(apply('step', 0, mirrored), 'rgb'[axis]);
      return multiply(mix(face.input(definition[negative]), face.input(definition[positive]), side), weights[axis]);
    });
    return sum(...faces);
  },
});
