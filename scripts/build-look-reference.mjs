// Writes docs/look-reference.md from the schemas. With --print, it goes to standard output instead.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from './load-source.mjs';

const { LOOK_TABLES, parameterTable } = await loadSource(`
  export * from './engine/look/reference/look-tables.ts';
  export * from './engine/look/reference/parameter-table.ts';`);

const chapters = Object.entries(LOOK_TABLES);
const parts = [
  '# Shader, light, environment and scene reference',
  '<!-- Written by scripts/build-look-reference.mjs. Change the schemas in src/engine/look, then run it. -->',
  '[looks.md](looks.md) explains these files, and [texture-reference.md](texture-reference.md) lists the textures. ' +
    "A heading in lower case names a shader's `model`, or the `type` of a light or an object.",
  chapters.map(([chapter]) => `[${chapter}](#${chapter.toLowerCase()})`).join(' · '),
  ...chapters.flatMap(([chapter, tables]) => [
    `## ${chapter}`,
    ...tables.flatMap(({ title, description, shape }) =>
      [`### ${title}`, description ?? [], parameterTable(shape)].flat(),
    ),
  ]),
];

const page = `${parts.join('\n\n')}\n`;
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(join(import.meta.dirname, '../docs/look-reference.md'), page);
