import { drawCard } from '../../../image/card-picture.ts';
import type { Image } from '../../../image/image.ts';
import { letterbox } from '../images/flat-image.ts';
import type { LoadedSubject, Previewer } from '../previewer.ts';
import { cardOf } from './card-text.ts';

/** The last resort, for files that nothing can draw. */
export const cardPreviewer: Previewer = async (plan, { files, name }) => {
  // This throws if the file is only a pointer to its content, and the card then says so.
  if (plan.files.length > 0) files.location(plan.files[0]);
  return stillSubject((size) => drawCard(cardOf(plan, files, name), size));
};

/** One picture as both the poster and the only frame. `draw` is told the side of the largest square that fits. */
export function stillSubject(draw: (size: number) => Image<8>): LoadedSubject {
  return {
    subject: { flatAt: (_, width, height) => letterbox(draw(Math.min(width, height)), width, height) },
    facts: {},
  };
}
