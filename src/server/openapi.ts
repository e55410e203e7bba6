import * as z from 'zod';
import type { Route } from './api.ts';
import { Failure } from './failures.ts';
import { API_ROOT } from './links.ts';

/** The OpenAPI 3.1 document of these routes, made from the schemas that validate them. */
export function describeApi(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = API_ROOT + route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationOf(route) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'sq', version: '1' },
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      responses: { Failure: { description: 'A failure', content: jsonContent(Failure, 'output') } },
    },
  };
}

function operationOf(route: Route): object {
  const takes = route.body ? jsonContent(route.body, 'input') : route.takesBytes && { 'application/octet-stream': {} };
  const gives = route.response ? jsonContent(route.response, 'output') : { [route.produces ?? '*/*']: {} };
  const words = route.path.match(/[a-z0-9]+/gi) ?? [];
  return {
    operationId: route.method.toLowerCase() + words.map((word) => word[0].toUpperCase() + word.slice(1)).join(''),
    summary: route.summary,
    // For a token that has only a scope.
    security: route.role === 'public' ? [] : [{ token: [route.role === 'view' ? 'read' : 'write'] }],
    'x-role': route.role,
    'x-reach': route.reach,
    parameters: [...parametersOf(route.params, 'path'), ...parametersOf(route.query, 'query')],
    ...(takes ? { requestBody: { required: true, content: takes } } : {}),
    responses: { 200: { description: 'Done', content: gives }, default: { $ref: '#/components/responses/Failure' } },
  };
}

function parametersOf(schema: z.ZodType | undefined, place: 'path' | 'query'): object[] {
  const { properties = {}, required = [] } = schema ? jsonSchema(schema, 'input') : {};
  return Object.entries(properties).map(([name, property]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema: property,
  }));
}

function jsonContent(schema: z.ZodType, io: 'input' | 'output'): object {
  return { 'application/json': { schema: jsonSchema(schema, io) } };
}

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: 'any' });
  // Later releases may add fields to any answer.
  const isClosed = (key: string, value: unknown): boolean => key === 'additionalProperties' && value === false;
  return JSON.parse(
    JSON.stringify(rest, (key, value) => (io === 'output' && isClosed(key, value) ? undefined : value)),
  );
}
