import * as z from 'zod';
import { ENVIRONMENT } from '../environments/environment-schema.ts';
import type { LookFileKind } from '../file-kinds.ts';
import { LOOK_VERSION, type LookKind } from '../files/look-kind.ts';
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
 * The JSON Schema of a look file. `others` are the kinds that it may hold, besides itself and textures.
 *
 * @example
 * JSON.stringify(jsonSchemaOf(SCENE, [SHADER, LIGHT, ENVIRONMENT]));
 */
export function jsonSchemaOf(kind: LookKind, others: readonly LookKind[] = []): JsonObject {
  const kinds = [...new Set([kind, ...others, TEXTURE])];
  const all = z.object(Object.fromEntries(kinds.map(({ name, schema }) => [name, schema])));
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
    title: `sq ${kind.name}`,
    type: 'object',
    properties: FILE_FIELDS,
    anyOf: [{ $ref: `#/$defs/${kind.name}` }, changed],
    $defs: { ...$defs, ...properties },
  };
}

/** What the build writes to dist/schemas, for editors. */
export const fileSchemas = (): Record<LookFileKind, JsonObject> => ({
  shader: jsonSchemaOf(SHADER),
  texture: jsonSchemaOf(TEXTURE),
  light: jsonSchemaOf(LIGHT),
  environment: jsonSchemaOf(ENVIRONMENT),
  scene: jsonSchemaOf(SCENE, [SHADER, LIGHT, ENVIRONMENT]),
});
