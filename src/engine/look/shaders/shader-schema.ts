import * as z from 'zod';
import type { LookKind } from '../files/look-kind.ts';
import { variants } from '../files/suggestions.ts';
import { mappedColor, mappedNumber, texture } from '../values/mapped.ts';
import {
  color,
  file,
  flag,
  fraction,
  integer,
  label,
  number,
  OPTIONAL,
  parameter,
  part,
  REQUIRED,
  type Read,
} from '../values/parameters.ts';
import { section } from '../values/sections.ts';

const UNIT_RANGE = { range: [0, 1] } as const;
const DEPTH = { min: 0, range: [0, 5] } as const;
const BOUNCES = { min: 0, max: 64, range: [0, 10] } as const;
const MATERIAL_FILE = /\.(mtlx|mtl)$/i;
const MOST_LAYERS = 32;

/** How a shader is drawn in the mode hidden line. */
export const SHADER_LINES = {
  useFillColor: flag(true, 'In the mode hiddenLine, fills surfaces with `fillColor` rather than the background.'),
  fillColor: color('white', 'The colour that `useFillColor` fills surfaces with.'),
  uPatchLines: integer(0, 'Extra lines across U, in the modes `hiddenLine` and wire.', {
    min: 0,
    max: 64,
    range: [0, 8],
  }),
  vPatchLines: integer(0, 'Extra lines across V, in the modes `hiddenLine` and wire.', {
    min: 0,
    max: 64,
    range: [0, 8],
  }),
};

export const RELIEF = {
  bump: texture(OPTIONAL, 'Makes the surface look raised where this texture is bright. No vertex moves.', 'number'),
  bumpDepth: mappedNumber(0.02, 'How high the bumps look, in scene units.'),
  displacement: texture(OPTIONAL, 'Moves the vertices out where this is bright.', 'number'),
  displacementDepth: mappedNumber(0.1, "How far `displacement` moves the vertices, in the object's own units."),
};

/** What a shader of any model has beyond its own surface. */
export const EXTRAS = {
  transparency: mappedColor(
    'black',
    'How see-through the surface is: white is clear. In a stack of layers, the ones below show through.',
  ),
  translucence: mappedNumber(0, 'The share of light that shines through from behind.', UNIT_RANGE),
  translucenceDepth: number(0.5, 'How far light from behind reaches into a solid.', DEPTH),
  shadingMap: texture(
    OPTIONAL,
    'A texture that recolours the surface after it is lit. The lit hue picks U, and the lit brightness picks V.',
  ),
  glowIntensity: mappedNumber(
    0,
    "How strongly it glows. The environment's `glow` settings say what the glow looks like.",
    { min: 0, ...UNIT_RANGE },
  ),
  hideSource: flag(false, 'Draws the glow without the surface.'),
  useBackColor: flag(false, 'A shadow catcher: shows the background, with shadows and reflections on it.'),
  matteTransparency: mappedNumber(0, 'At 1, the surface leaves a hole in the matte.', { range: [-1, 1] }),
  reflectLimit: integer(1, 'A ray that has already bounced this often is not reflected again.', BOUNCES),
  refractLimit: integer(6, 'A ray that has already bounced this often is not refracted again.', BOUNCES),
  shadowLimit: integer(
    0,
    'Shadows on the surface show through at most this many reflections and refractions. At -1 it receives no shadows.',
    { ...BOUNCES, min: -1 },
  ),
};

export const SHARED = {
  name: label(OPTIONAL, 'A name of your own, which error messages use.'),
  ...RELIEF,
  ...EXTRAS,
  ...SHADER_LINES,
};

export const CLASSIC = {
  color: mappedColor('#0096ff', 'The base colour.'),
  incandescence: mappedColor(
    'black',
    'Light that the surface gives off itself. It lights nothing else, except at the quality `final`.',
  ),
  opacityDepth: number(0, 'The thickness at which a transparent object becomes opaque. 0 turns this off.', DEPTH),
  transparencyDepth: number(
    0,
    'Things behind the surface fade into its colour, and are gone at this distance. 0 turns this off. Traced modes only.',
    DEPTH,
  ),
  refractiveIndex: number(1.6, 'How much it bends light: air is 1, water 1.333 and diamond 2.417. Traced modes only.', {
    min: 0.01,
    range: [0.01, 3],
  }),
  refractionJitter: fraction(0, 'Blurs what is seen through the surface, as frosted glass does.'),
  refractionSamples: integer(1, 'How many rays `refractionJitter` uses. More give less noise.', {
    min: 1,
    max: 64,
    range: [1, 10],
  }),
  surfaceWidth: number(0, 'Makes a single sheet bend light as if it were this thick. Traced modes only.', {
    min: 0,
    ...UNIT_RANGE,
  }),
  chromaticAberration: number(0, 'Adds colour fringes where light leaves the object. Traced modes only.', {
    min: 0,
    ...UNIT_RANGE,
  }),
};

export const DIFFUSE = { diffuse: mappedNumber(0.8, 'Multiplies the colour.', UNIT_RANGE) };

export const CLEARCOAT = z.strictObject({
  index: number(1.8, "The lacquer's index of refraction.", { min: 1, range: [1, 5] }),
  brightness: number(1.55, "Multiplies the lacquer's reflection.", { min: 0, range: [0, 5] }),
  contrast: number(-0.1, 'How much the reflection differs between the middle of the object and its rim.', {
    range: [-1, 1],
  }),
});

export const GLOSSY = {
  specular: mappedColor(0.5, 'The colour of highlights and reflections.'),
  reflectivity: mappedNumber(0.5, 'How strongly it reflects: car paint is 0.4, glass 0.7 and chrome 1.', UNIT_RANGE),
  reflection: texture(
    OPTIONAL,
    'An environment texture to show as the reflection, when reflections are not ray traced.',
  ),
  useReflectionMap: flag(false, 'Uses the texture in `reflection` in the traced modes too.'),
  reflectBackground: flag(false, "Reflects only the environment's texture."),
  clearcoat: section(CLEARCOAT, 'clearcoat', 'A lacquer that reflects more towards the rim. It is on unless `false`.'),
};

export const PHONG = {
  shinyness: mappedNumber(20, 'Higher values make the highlight smaller and sharper.', { min: 0, range: [2, 100] }),
};

export const BLINN = {
  eccentricity: mappedNumber(0.3, 'The width of the highlight. At 0 there is no highlight.', { min: 0, max: 0.999 }),
  specularRolloff: mappedNumber(0.3, 'How much more it reflects when seen at a flat angle. 0.7 looks wet.', UNIT_RANGE),
};

export const PBR = {
  baseColor: mappedColor(0.6, 'The colour of a paint, the reflection of a metal or the tint of a glass.'),
  metallic: mappedNumber(0, '1 is a metal, and 0 is anything else.', UNIT_RANGE),
  roughness: mappedNumber(0.5, '0 is polished and 1 matte.', UNIT_RANGE),
  emission: mappedColor('black', 'Light that the surface gives off itself. 1 shows as white.'),
  specular: mappedNumber(1, 'Multiplies the reflection of a non-metal.', UNIT_RANGE),
  specularColor: mappedColor('white', 'Tints the reflection of a non-metal.'),
  ior: number(1.5, 'The index of refraction.', { min: 1, range: [1, 3] }),
  normalMap: texture(OPTIONAL, 'Normals in tangent space, with green pointing up.'),
  occlusion: mappedNumber(1, 'An ambient occlusion map: painted shade in creases and corners.', UNIT_RANGE),
  opacity: mappedNumber(1, '1 is solid, and 0 cuts the surface away.', UNIT_RANGE),
  clearcoat: mappedNumber(0, 'The strength of a clear varnish on top.', UNIT_RANGE),
  clearcoatRoughness: mappedNumber(0, 'The roughness of the varnish.', UNIT_RANGE),
  sheenColor: mappedColor('black', 'The colour of the soft, bright rim that cloth has.'),
  sheenRoughness: mappedNumber(0.3, "The width of the sheen's rim.", UNIT_RANGE),
  transmission: mappedNumber(0, 'How much light passes through. 1 is glass.', UNIT_RANGE),
  thinWalled: flag(false, 'Treats glass as a thin sheet, which does not bend light.'),
  attenuationColor: color(
    'white',
    'The colour that white light has after travelling `attenuationDistance` through the glass.',
  ),
  attenuationDistance: number(
    1,
    'How far light travels through the glass to take on `attenuationColor`, in scene units.',
    { above: 0 },
  ),
  subsurface: mappedNumber(0, 'How much light scatters under the surface, as in wax and jade.', UNIT_RANGE),
  subsurfaceColor: mappedColor(0.8, 'The colour of light that scatters under the surface.'),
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
  layers: parameter(layersOf(), REQUIRED, {
    description: 'The shaders to stack, from the bottom up.',
    takes: 'list of shaders',
  }),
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

export const SHADER: LookKind<Shader> = {
  name: 'shader',
  schema: variants('model', [...SURFACES, model('layered', LAYERED)]),
  otherFiles: [{ extension: MATERIAL_FILE, definition: (written) => ({ model: 'file', file: written }) }],
};
