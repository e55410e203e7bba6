// What an object of a scene file may say about its rotation tracks, and a model about its clips.
import * as z from 'zod';
import { EULER_MODES, EULER_REFERENCES } from '../../../math/euler-filter.ts';
import { flag, nameForm, number, OPTIONAL, parameter, vector } from '../../values/parameters.ts';
import { section } from '../../values/sections.ts';

/** A name, or Maya's number for it. */
function numbered<const Names extends readonly [string, ...string[]]>(
  names: Names,
  fallback: Names[number],
  description: string,
): z.ZodType<Names[number]> {
  const byNumber = z
    .int()
    .min(0)
    .max(names.length - 1)
    .transform((index) => names[index]);

  return parameter(z.union([nameForm(names), byNumber]), fallback, {
    description,
    takes: 'choice',
    range: names.join(', '),
  }) as z.ZodType<Names[number]>;
}

const WEIGHT = z.number().min(0);

export const EULER_FILTER = z.strictObject({
  smooth: numbered(
    EULER_MODES,
    'nearest',
    "`wrap` brings angles within ±180, `turns` adds whole turns, and `nearest` may also mirror the angles. Maya's numbers 0 to 3 work too.",
  ),
  nearestTo: numbered(
    EULER_REFERENCES,
    'previous',
    "What each key is kept close to, when `smooth` is `turns` or `nearest`. Maya's numbers 0 to 2 work too.",
  ),
  weight: parameter(z.tuple([WEIGHT, WEIGHT, WEIGHT]), [1, 1, 1], {
    description: 'How much each axis counts for `nearest`.',
    takes: '3 numbers',
  }),
  initialRotation: vector(OPTIONAL, 'The angles that the first key is kept close to. Default: its own.'),
});

export const ROTATION_CLEANING = {
  eulerFilter: section(
    EULER_FILTER,
    'Euler filter',
    "Removes sudden flips from its `rotate` keyframes, and from an FBX model's clip.",
  ),
};

export const CLIP_PLAYING = {
  clip: parameter(z.union([z.string().min(1), z.boolean()]), OPTIONAL, {
    description:
      'Which of its clips it plays. `false` keeps the pose that it was saved in. Default: the first, if it has any.',
    takes: 'text, true or false',
  }),
  clipStart: number(1, 'The frame at which the clip begins.'),
  clipSpeed: number(1, 'How fast the clip plays. At 0 it stands still, and below 0 it plays backwards.'),
  clipRepeat: flag(
    true,
    'Whether the clip loops. When off, the model keeps its first pose before the clip and its last pose after it.',
  ),
};
