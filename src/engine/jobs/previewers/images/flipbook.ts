import { text } from '../../../../messages/text.ts';
import { describeGaps } from '../../../base/sequences.ts';
import { develop, meter } from '../../../image/develop.ts';
import type { Image } from '../../../image/image.ts';
import type { Subject } from '../../../render/subject.ts';
import type { Previewer } from '../previewer.ts';
import { imageFacts, letterbox, openFirstSound, openOrWarn, setOf } from './flat-image.ts';

/** If the middle frame is broken, so many others are tried. */
const MOST_TRIED = 24;

/** The middle frame as the poster, and the sequence as the animation. */
export const flipbookPreviewer: Previewer = async (plan, context) => {
  const { size } = context.settings;
  const set = setOf(plan);
  const gaps = describeGaps(set);
  if (gaps) context.warn(text.previews.missingFrames(set.pattern, gaps));
  // A subject's frames are whole numbers, so frames between frames are counted instead.
  const isWhole = set.members.every(({ number }) => Number.isInteger(number));
  const members = isWhole ? set.members : set.members.map(({ path }, index) => ({ path, number: index + 1 }));
  const centre = members[members.length >> 1];
  const others = members.filter((_, index) => index % Math.ceil(members.length / MOST_TRIED) === 0);
  const middle = await openFirstSound(
    [centre, ...others].map(({ path }) => path),
    size,
    context,
  );
  // One exposure for all, or the flipbook would flicker.
  const exposure = meter(middle);
  let shown = { path: centre.path, picture: develop(middle, exposure) };

  /** A missing or broken frame holds the one before. */
  async function flatAt(frame: number, width: number, height: number): Promise<Image<8>> {
    const { path } = members.findLast(({ number }) => number <= frame) ?? members[0];
    const image = path === shown.path ? undefined : await openOrWarn(path, size, context);
    if (image) shown = { path, picture: develop(image, exposure) };
    return letterbox(shown.picture, width, height);
  }

  const frames = members.map(({ number }) => number);
  const subject: Subject = { flatAt, isAnimated: true, posterFrame: centre.number, defaults: () => ({ frames }) };
  const range = {
    frames: frames.length,
    firstframe: set.members[0].number,
    lastframe: set.members[frames.length - 1].number,
  };
  return { subject, facts: { ...imageFacts(middle.info), ...range } };
};
