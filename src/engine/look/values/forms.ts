// The ways in which a value can be written. Parameters are unions of these.
import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import { linearFromSrgb, rgbFromHex } from '../../math/color.ts';
import type { Vec3 } from '../../math/vector.ts';
import { isJsonObject } from '../files/parse-json.ts';

const NAMED_COLORS = new Map(
  Object.entries({
    black: '#000',
    white: '#fff',
    grey: '#808080',
    gray: '#808080',
    red: '#f00',
    green: '#008000',
    blue: '#00f',
    yellow: '#ff0',
    cyan: '#0ff',
    magenta: '#f0f',
    orange: '#ffa500',
  }),
);
const HEX_COLOR = /^#([0-9a-f]{3}){1,2}$/i;
/** A file's extension, or the start of a URI. */
const FILE_OR_URI = /\.[a-zA-Z][a-zA-Z0-9]*$|:\//;
/** Three whole numbers with one above this are bytes from a colour picker, not light so many times white. */
const BRIGHTEST_WHOLE = 16;

/** Failing this test means that another form was meant. `shape` is a key of the catalogue's `shapes`. */
export const shaped = (shape: string, test: (value: unknown) => boolean): z.ZodUnknown =>
  z.unknown().refine(test, { abort: true, params: { shape } });

export const hasKeys = (value: unknown): boolean => isJsonObject(value) && 'keys' in value;

const hexOf = (written: string): string => NAMED_COLORS.get(written.trim().toLowerCase()) ?? written.trim();

function linearFromHex(hex: string): Vec3 {
  const [red, green, blue] = rgbFromHex(hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex);
  return [linearFromSrgb(red / 255), linearFromSrgb(green / 255), linearFromSrgb(blue / 255)];
}

const looksLikeBytes = (lanes: readonly number[]): boolean =>
  lanes.every((lane) => Number.isInteger(lane) && lane >= 0 && lane <= 255) && Math.max(...lanes) > BRIGHTEST_WHOLE;

export const TRIPLE = z.tuple([z.number(), z.number(), z.number()]);

/** `"#rrggbb"` and names are sRGB. Numbers are linear light. */
export const COLOR: z.ZodType<Vec3> = z
  .union([
    shaped('color', (value) => typeof value === 'string' && HEX_COLOR.test(hexOf(value)))
      .meta({ type: 'string', pattern: `^(#([0-9a-fA-F]{3}){1,2}|${[...NAMED_COLORS.keys()].join('|')})$` })
      .transform((written) => linearFromHex(hexOf(written as string))),
    z.number().transform((grey): Vec3 => [grey, grey, grey]),
    TRIPLE.refine((lanes) => !looksLikeBytes(lanes), {
      error: ({ input }) => text.looks.colorInBytes(`#${Buffer.from(input as number[]).toString('hex')}`),
    }),
  ])
  .meta({ id: 'color' });

/** A path, a URI, a definition in place or `{ "use": ... }`. The reader checks the definition against its own schema. */
export function partForm(kindName: string): z.ZodUnknown {
  const isPart = (value: unknown): boolean =>
    typeof value === 'string' ? FILE_OR_URI.test(value) : isJsonObject(value) && !hasKeys(value);
  const named = { type: 'string', pattern: FILE_OR_URI.source };
  const changed = { type: 'object', required: ['use'], properties: { use: named } };
  const shape = kindName === 'texture' ? 'texture' : 'part';
  return shaped(shape, isPart).meta({ anyOf: [named, changed, { $ref: `#/$defs/${kindName}` }] });
}
