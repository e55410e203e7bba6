// Writes docs/reference/texture-reference.md from the schemas. With --print, it goes to standard output instead.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from './load-source.mjs';

const { TEXTURE_TYPES, BALANCE, UV_PLACEMENT, SPACE_PLACEMENT, TRANSFORM, parameterTable } = await loadSource(`
  export * from './engine/look/reference/parameter-table.ts';
  export * from './engine/look/textures/balance.ts';
  export * from './engine/look/textures/space-placement.ts';
  export * from './engine/look/textures/table.ts';
  export * from './engine/look/textures/uv-placement.ts';
  export * from './engine/look/values/transform.ts';`);

const FAMILIES = {
  surface: ['Surface textures', 'These lie on a surface by its UVs. All of them take these parameters.', UV_PLACEMENT],
  solid: ['Solid textures', 'These fill space, and need no UVs. All of them take these parameters.', SPACE_PLACEMENT],
  environment: ['Environment textures', 'These surround the scene. All of them take these parameters.', TRANSFORM],
  utility: ['Data'],
};

const typesOf = (family) => TEXTURE_TYPES.filter((type) => type.family === family);
const link = ({ name }) => `[${name}](#${name.toLowerCase()})`;
const section = ({ name, description, parameters }) => [`### ${name}`, description, parameterTable(parameters)];

const parts = [
  '# Texture reference',
  '<!-- Written by scripts/build-texture-reference.mjs. Change the schemas in src/engine/look, then run it. -->',
  'Each name below is a `"type"`. [textures.md](../guides/textures.md) explains the files and how values are written.',
  '![A swatch of every texture and projection](../images/texture-swatches.webp)',
  Object.entries(FAMILIES)
    .map(([family, [title]]) => `- ${title}: ${typesOf(family).map(link).join(', ')}`)
    .join('\n'),
  '## Colour balance',
  'Every texture takes these.',
  parameterTable(BALANCE),
  ...Object.entries(FAMILIES).flatMap(([family, [title, about, shared]]) => [
    `## ${title}`,
    ...(shared ? [about, parameterTable(shared)] : []),
    ...typesOf(family).flatMap(section),
  ]),
];

const page = `${parts.join('\n\n')}\n`;
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(join(import.meta.dirname, '../docs/reference/texture-reference.md'), page);
