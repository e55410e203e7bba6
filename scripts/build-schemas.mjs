// Writes the JSON Schemas of the look files to dist/schemas.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from './load-source.mjs';

const folder = join(import.meta.dirname, '../dist/schemas');
const { fileSchemas } = await loadSource("export * from './engine/look/reference/json-schema.ts';");

mkdirSync(folder, { recursive: true });
for (const [sort, schema] of Object.entries(fileSchemas())) {
  writeFileSync(join(folder, `${sort}.schema.json`), `${JSON.stringify(schema)}\n`);
}
