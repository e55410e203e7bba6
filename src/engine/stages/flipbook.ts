import { text } from '../../messages/text.ts';
import { describeGaps } from '../formats/sequences.ts';
import { develop, meter } from '../image/develop.ts';
import { imageFacts, letterbox } from './flat-image.ts';
import { openFirstSound, openOrWarn, setOf } from './set-members.ts';
import type { Stage } from './stage.ts';

/** The middle frame as the poster, and frames spread evenly over the whole sequence as the turntable. */
export const flipbookStage: Stage = async (plan, context) => {
  const { size, frames } = context.settings;
  const set = setOf(plan);
  const gaps = describeGaps(set);
  if (gaps) context.warn(text.images.missingFrames(set.pattern, gaps));
  const paths = set.members.map((member) => member.path);
  const shown = Array.from({ length: frames }, (_, index) => paths[Math.floor((index * paths.length) / frames)]);

  const middle = await openFirstSound([paths[paths.length >> 1], ...new Set(shown)], size, context);
  // One exposure for all, or the flipbook would flicker.
  const exposure = meter(middle);
  let picture = await letterbox(develop(middle, exposure), size);
  await context.sink.poster(picture);
  for (const [index, path] of shown.entries()) {
    const image = path === shown[index - 1] ? undefined : await openOrWarn(path, size, context);
    if (image) picture = await letterbox(develop(image, exposure), size);
    await context.sink.frame(index, picture);
  }
  const [firstframe, lastframe] = [set.members[0].number, set.members[paths.length - 1].number];
  return { ...imageFacts(middle.info), frames: paths.length, firstframe, lastframe };
};
