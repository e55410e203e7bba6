// Writes docs/reference/look-reference.md and docs/reference/motion-reference.md from the schemas.
// With `--print` or `--print motion`, one of them goes to standard output instead.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from './load-source.mjs';

const { LOOK_TABLES, MOTION_TABLES, parameterTable } = await loadSource(`
  export * from './engine/look/reference/look-tables.ts';
  export * from './engine/look/motion/motion-tables.ts';
  export * from './engine/look/reference/parameter-table.ts';`);

function pageOf(title, introduction, tables) {
  const chapters = Object.entries(tables);
  const parts = [
    `# ${title}`,
    `<!-- Written by scripts/build-look-reference.mjs. Change the schemas in src/engine/look, then run it. -->`,
    introduction,
    chapters.map(([chapter]) => `[${chapter}](#${chapter.toLowerCase()})`).join(' · '),
    ...chapters.flatMap(([chapter, tables]) => [
      `## ${chapter}`,
      ...tables.flatMap(({ title, description, shape }) =>
        [`### ${title}`, description ?? [], parameterTable(shape)].flat(),
      ),
    ]),
  ];
  return `${parts.join('\n\n')}\n`;
}

const pages = {
  look: pageOf(
    'Shader, light, environment and scene reference',
    '[looks.md](../guides/looks.md) explains these files, and [texture-reference.md](texture-reference.md) lists the textures. ' +
      "A heading in lower case names a shader's `model`, or the `type` of a light or an object.",
    LOOK_TABLES,
  ),
  motion: pageOf(
    'Motion reference',
    "[motion.md](../guides/motion.md) and [hair.md](../guides/hair.md) explain these parts of a scene file. A heading in lower case names a field's `type`.",
    MOTION_TABLES,
  ),
};

const [flag, printed = 'look'] = process.argv.slice(2);
if (flag === '--print') process.stdout.write(pages[printed]);
else {
  for (const [name, page] of Object.entries(pages))
    writeFileSync(join(import.meta.dirname, `../docs/reference/${name}-reference.md`), page);
}
