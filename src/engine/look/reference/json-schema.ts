import * as z from 'zod';
import { ENVIRONMENT } from '../environments/environment-schema.ts';
import type { LookFileSort } from '../file-sorts.ts';
import { LOOK_VERSION, type LookSort } from '../files/look-sort.ts';
import type { JsonObject } from '../files/parse-json.ts';
import { LIGHT } from '../lights/light-schema.ts';
import { SCENE } from '../scenes/scene-schema.ts';
import { SHADER } from '../shaders/shader-schema.ts';
import { TEXTURE } from '../textures/table.ts';

/** Notes for the reference, which an editor would take for unknown keywords. */
const OWN_KEYWORDS = ['takes', 'range'];

/** What may stand beside a definition's fields at the top of a file. */
const FILE_FIELDS = {
  $schema: { type: 'string', description: 'For editors.' },
  version: { const: LOOK_VERSION, description: 'The version of the file format.' },
};

/**
 * The JSON Schema of a look file. `others` are the sorts that it may hold, besides itself and textures.
 *
 * @example
 * JSON.stringify(jsonSchemaOf(SCENE, [SHADER, LIGHT, ENVIRONMENT]));
 */
export function jsonSchemaOf(sort: LookSort, others: readonly LookSort[] = []): JsonObject {
  const sorts = [...new Set([sort, ...others, TEXTURE])];
  const all = z.object(Object.fromEntries(sorts.map(({ name, schema }) => [name, schema])));
  const { $schema, $defs, properties } = z.toJSONSchema(all, {
    io: 'input',
    reused: 'ref',
    override({ jsonSchema }) {
      const notes = jsonSchema as JsonObject;
      const hint = notes.takes === 'choice' ? undefined : notes.range;
      if (hint) notes.description = `${notes.description} (${hint})`;
      for (const keyword of OWN_KEYWORDS) delete notes[keyword];
      if (jsonSchema.additionalProperties === false && !jsonSchema.properties?.keys) {
        jsonSchema.patternProperties = { '^(\\$schema|version)$': true };
      }
    },
  });
  const changed = { type: 'object', required: ['use'], properties: { use: { type: 'string' } } };
  return {
    $schema,
    title: `sq ${sort.name}`,
    type: 'object',
    properties: FILE_FIELDS,
    anyOf: [{ $ref: `#/$defs/${sort.name}` }, changed],
    $defs: { ...$defs, ...properties },
  };
}

/** What the build writes to dist/schemas, for editors. */
export const fileSchemas = (): Record<LookFileSort, JsonObject> => ({
  shader: jsonSchemaOf(SHADER),
  texture: jsonSchemaOf(TEXTURE),
  light: jsonSchemaOf(LIGHT),
  environment: jsonSchemaOf(ENVIRONMENT),
  scene: jsonSchemaOf(SCENE, [SHADER, LIGHT, ENVIRONMENT]),
});
