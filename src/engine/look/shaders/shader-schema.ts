import * as z from 'zod';
import type { LookSort } from '../files/look-sort.ts';
import { variants } from '../files/suggestions.ts';
import { mappedColor, mappedNumber, texture } from '../values/mapped.ts';
import type { Read } from '../values/parameters.ts';
import {
  color,
  file,
  flag,
  integer,
  label,
  number,
  OPTIONAL,
  parameter,
  part,
  REQUIRED,
} from '../values/parameters.ts';
import { section } from '../values/sections.ts';

const SHARE = { range: [0, 1] } as const;
const DEPTH = { min: 0, range: [0, 5] } as const;
const BOUNCES = { min: 0, max: 64, range: [0, 10] } as const;
const MATERIAL_FILE = /\.(mtlx|mtl)$/i;
const MOST_LAYERS = 32;

/** How a shader is drawn in the mode hidden line. */
export const SHADER_LINES = {
  useFillColor: flag(true, 'In the mode hiddenLine, fills surfaces with `fillColor` rather than the background.'),
  fillColor: color('white', 'That fill.'),
  uPatchLines: integer(0, 'In the modes hiddenLine and wire, more lines across U.', { min: 0, max: 64, range: [0, 8] }),
  vPatchLines: integer(0, 'The same across V.', { min: 0, max: 64, range: [0, 8] }),
};

export const RELIEF = {
  bump: texture(OPTIONAL, 'Tilts the normals, as if the surface were raised where this is bright.', 'number'),
  bumpDepth: mappedNumber(0.02, 'How high it seems to be raised, in scene units.'),
  displacement: texture(OPTIONAL, 'Moves the vertices out where this is bright.', 'number'),
  displacementDepth: mappedNumber(0.1, "How far, in the object's own units."),
};

/** What a shader of any model has beyond its own surface. */
export const EXTRAS = {
  transparency: mappedColor('black', 'White is clear. In a stack, it shows the layers below.'),
  translucence: mappedNumber(0, 'The share of light that shines through from behind.', SHARE),
  translucenceDepth: number(0.5, 'How far that light reaches into a solid.', DEPTH),
  shadingMap: texture(OPTIONAL, 'Recolours the shaded surface: U is its hue, and V its brightness.'),
  glowIntensity: mappedNumber(0, "Feeds the environment's glow.", { min: 0, ...SHARE }),
  hideSource: flag(false, 'Draws the glow without the surface.'),
  useBackColor: flag(false, 'A shadow catcher: shows the background, with shadows and reflections on it.'),
  matteTransparency: mappedNumber(0, 'At 1, the surface leaves a hole in the matte.', { range: [-1, 1] }),
  reflectLimit: integer(1, 'A ray with this many earlier bounces is not reflected.', BOUNCES),
  refractLimit: integer(6, 'A ray with this many earlier bounces is not refracted.', BOUNCES),
  shadowLimit: integer(0, 'The deepest bounce at which it shows shadows. -1 receives none.', { ...BOUNCES, min: -1 }),
};

export const SHARED = { name: label(OPTIONAL, 'For messages.'), ...RELIEF, ...EXTRAS, ...SHADER_LINES };

export const CLASSIC = {
  color: mappedColor('#0096ff', 'The base colour.'),
  incandescence: mappedColor('black', 'Its own light, which lights nothing else.'),
  opacityDepth: number(0, 'It is opaque at this thickness. 0 is off.', DEPTH),
  transparencyDepth: number(0, 'What lies this far behind fades to its colour. 0 is off. Traced modes only.', DEPTH),
  refractiveIndex: number(1.6, 'Air is 1, water 1.333 and diamond 2.417. Traced modes only.', {
    min: 0.01,
    range: [0.01, 3],
  }),
  refractionJitter: number(0, 'Frosts what is seen through it.', { min: 0, max: 1 }),
  refractionSamples: integer(1, 'Rays for the frosting.', { min: 1, max: 64, range: [1, 10] }),
  surfaceWidth: number(0, 'A pretended thickness for a single sheet. Traced modes only.', { min: 0, ...SHARE }),
  chromaticAberration: number(0, 'Colour fringes where a ray leaves it. Traced modes only.', { min: 0, ...SHARE }),
};

export const DIFFUSE = { diffuse: mappedNumber(0.8, 'Multiplies the colour.', SHARE) };

export const CLEARCOAT = z.strictObject({
  index: number(1.8, "The lacquer's index of refraction.", { min: 1, range: [1, 5] }),
  brightness: number(1.55, 'Multiplies its reflection.', { min: 0, range: [0, 5] }),
  contrast: number(-0.1, 'Between its middle and its rim.', { range: [-1, 1] }),
});

export const GLOSSY = {
  specular: mappedColor(0.5, 'The colour of highlights and reflections.'),
  reflectivity: mappedNumber(0.5, 'Car paint is 0.4, glass 0.7 and chrome 1.', SHARE),
  reflection: texture(OPTIONAL, 'An environment texture that is mirrored where no rays are traced.'),
  useReflectionMap: flag(false, 'Mirrors that texture in traced modes too.'),
  reflectBackground: flag(false, "Mirrors only the environment's texture."),
  clearcoat: section(CLEARCOAT, 'clearcoat', 'A lacquer that reflects more towards the rim. It is on unless `false`.'),
};

export const PHONG = {
  shinyness: mappedNumber(20, 'The higher, the tighter the highlight.', { min: 0, range: [2, 100] }),
};

export const BLINN = {
  eccentricity: mappedNumber(0.3, 'The width of the highlight. 0 has none.', { min: 0, max: 0.999 }),
  specularRolloff: mappedNumber(0.3, 'Reflection at grazing angles. 0.7 looks wet.', SHARE),
};

export const PBR = {
  baseColor: mappedColor(0.6, 'The colour of a paint, the reflection of a metal or the tint of a glass.'),
  metallic: mappedNumber(0, '1 is a metal.', SHARE),
  roughness: mappedNumber(0.5, '0 is polished and 1 matte.', SHARE),
  emission: mappedColor('black', 'Its own light. 1 shows as white.'),
  specular: mappedNumber(1, 'Multiplies the reflection of a non-metal.', SHARE),
  specularColor: mappedColor('white', 'Tints it.'),
  ior: number(1.5, 'The index of refraction.', { min: 1, range: [1, 3] }),
  normalMap: texture(OPTIONAL, 'Normals in tangent space, with green pointing up.'),
  occlusion: mappedNumber(1, 'Shade that is painted in.', SHARE),
  opacity: mappedNumber(1, '0 cuts the surface away.', SHARE),
  clearcoat: mappedNumber(0, 'A varnish on top.', SHARE),
  clearcoatRoughness: mappedNumber(0, 'Of the varnish.', SHARE),
  sheenColor: mappedColor('black', 'The soft rim of cloth.'),
  sheenRoughness: mappedNumber(0.3, 'The width of that rim.', SHARE),
  transmission: mappedNumber(0, '1 is glass.', SHARE),
  thinWalled: flag(false, 'Glass as a sheet, which does not bend light.'),
  attenuationColor: color('white', 'The colour of white light after `attenuationDistance` inside glass.'),
  attenuationDistance: number(1, 'In scene units.', { above: 0 }),
  subsurface: mappedNumber(0, 'Light that scatters inside, as in wax and jade.', SHARE),
  subsurfaceColor: mappedColor(0.8, 'Its colour.'),
};

export const FROM_FILE = {
  file: file(REQUIRED, 'A MaterialX or MTL file.', [MATERIAL_FILE]),
  material: label(OPTIONAL, "Which of the file's materials. Default: the first."),
};

export interface Stack {
  model: 'layered';
  layers: Shader[];
}

export const shaderPart = (): z.ZodType<Shader> => part('shader', () => SHADER);
export const layersOf = (): z.ZodType<Shader[]> => z.array(shaderPart()).min(1).max(MOST_LAYERS);

export const LAYERED = {
  layers: parameter(layersOf(), REQUIRED, { description: 'From the bottom up.', takes: 'list of shaders' }),
};

const model = <const Name extends string, Shape extends z.ZodRawShape>(
  name: Name,
  shape: Shape,
): z.ZodObject<{ model: z.ZodLiteral<Name> } & Shape, z.core.$strict> =>
  z.strictObject({ model: z.literal(name), ...shape });

const LAMBERT = z.strictObject({ model: z.literal('lambert').optional(), ...CLASSIC, ...DIFFUSE, ...SHARED });
const SURFACES = [
  LAMBERT,
  model('phong', { ...CLASSIC, ...DIFFUSE, ...GLOSSY, ...PHONG, ...SHARED }),
  model('blinn', { ...CLASSIC, ...DIFFUSE, ...GLOSSY, ...BLINN, ...SHARED }),
  model('lightsource', { ...CLASSIC, ...SHARED }),
  model('pbr', { ...PBR, ...SHARED }),
  model('file', { ...FROM_FILE, ...SHARED }),
] as const;

export type SurfaceShader = z.output<(typeof SURFACES)[number]>;
export type Shader = SurfaceShader | Stack;
export type SharedParameters = Read<typeof SHARED>;

export const SHADER: LookSort<Shader> = {
  name: 'shader',
  schema: variants('model', [...SURFACES, model('layered', LAYERED)]),
  otherFiles: [{ extension: MATERIAL_FILE, definition: (written) => ({ model: 'file', file: written }) }],
};
