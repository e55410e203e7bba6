import { ENVIRONMENT } from '../environments/environment-schema.ts';
import type { LookFileSort } from '../file-sorts.ts';
import type { JsonObject } from '../files/parse-json.ts';
import { LIGHT } from '../lights/light-schema.ts';
import { SCENE } from '../scenes/scene-schema.ts';
import { SHADER } from '../shaders/shader-schema.ts';
import { TEXTURE } from '../textures/table.ts';
import { jsonSchemaOf } from './json-schema.ts';

/** What the build writes to dist/schemas, for editors. */
export const fileSchemas = (): Record<LookFileSort, JsonObject> => ({
  shader: jsonSchemaOf(SHADER),
  texture: jsonSchemaOf(TEXTURE),
  light: jsonSchemaOf(LIGHT),
  environment: jsonSchemaOf(ENVIRONMENT),
  scene: jsonSchemaOf(SCENE, [SHADER, LIGHT, ENVIRONMENT]),
});
