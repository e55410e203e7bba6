// What the writer of a look file may have meant by a name that is not known.

import * as z from 'zod';
import { nearest } from '../../../messages/nearest.ts';
import { text } from '../../../messages/text.ts';

/** What other programs call things, and our names for them. The first that is known at the place is offered. */
const OUR_WORDS = new Map(
  Object.entries({
    albedo: 'baseColor color',
    angle: 'spread',
    background: 'environment color',
    castshadows: 'shadows',
    children: 'objects',
    color: 'baseColor hairColor shader',
    colors: 'stops',
    count: 'rate follicles',
    cube: 'box',
    direction: 'lookAt',
    emission: 'incandescence',
    emissive: 'emission incandescence',
    energy: 'intensity',
    fov: 'angleOfView',
    lifetime: 'lifespanMax',
    location: 'translate position',
    material: 'shader',
    mesh: 'model',
    metalness: 'metallic',
    object: 'on',
    on: 'object',
    path: 'file image',
    position: 'translate',
    rotation: 'rotate',
    size: 'radius scale',
    strength: 'intensity magnitude',
    sun: 'directional',
    target: 'lookAt',
    translate: 'position',
    type: 'model renderType',
    wind: 'air',
  }),
);

/** A field that more variants than this have says nothing about which of them was meant. */
const MOST_OWNERS = 2;

const VARIANTS = new WeakMap<z.ZodObject, { key: string; all: readonly z.ZodObject[] }>();

/** A discriminated union, whose members can tell that an unknown field belongs to another of them. */
export function variants<const All extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  key: string,
  all: All,
): z.ZodDiscriminatedUnion<All> {
  for (const each of all) VARIANTS.set(each, { key, all });
  return z.discriminatedUnion(key, all);
}

/** Another program's word, a slip of the fingers, or part of the name: `marble` for `sMarble`. */
export function suggest(typed: string, known: readonly string[]): string | undefined {
  const wanted = typed.toLowerCase();
  return (
    OUR_WORDS.get(wanted)
      ?.split(' ')
      .find((name) => known.includes(name)) ??
    nearest(typed, known) ??
    known.find((name) => wanted.length > 3 && name.toLowerCase().includes(wanted))
  );
}

export function describeUnknownField(field: string, schema: z.ZodObject): string {
  const { key = '', all = [] } = VARIANTS.get(schema) ?? {};
  const owners = all.filter(({ shape }) => Object.hasOwn(shape, field));
  if (owners.length > 0 && owners.length <= MOST_OWNERS) {
    return text.looks.fieldOfOthers(
      key,
      nameOf(schema, key),
      owners.map((owner) => nameOf(owner, key)),
    );
  }
  const known = Object.keys(schema.shape);
  return text.looks.unknownField(suggest(field, known), known);
}

/** The default variant may leave its name out. */
function nameOf({ shape }: z.ZodObject, key: string): string {
  const literal = shape[key] instanceof z.ZodOptional ? shape[key].unwrap() : shape[key];
  return (literal as z.ZodLiteral<string>).value;
}
