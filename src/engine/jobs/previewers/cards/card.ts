import { drawCard } from '../../../image/card-picture.ts';
import type { Picture } from '../../../image/picture.ts';
import { letterbox } from '../images/flat-image.ts';
import type { Stage, Staged } from '../previewer.ts';
import { cardOf } from './card-text.ts';

/** The last resort, for files that nothing can draw. */
export const cardStage: Stage = async (plan, { files, name }) =>
  stageStill((size) => drawCard(cardOf(plan, files, name), size));

/** One picture as both the poster and the only frame. `draw` is told the side of the largest square that fits. */
export function stageStill(draw: (size: number) => Picture): Staged {
  return {
    subject: { flatAt: (_, width, height) => letterbox(draw(Math.min(width, height)), width, height) },
    facts: {},
  };
}
