import { execFileSync } from 'node:child_process';
import { compile, type JSONSchema } from 'json-schema-to-typescript';

// Turns the OpenAPI document into src/client/generated.ts. `npm run generate` runs it.

type Content = Record<string, { schema: JSONSchema }>;

interface Operation {
  operationId: string;
  summary: string;
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema: JSONSchema }[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

export interface OpenApiDocument {
  paths: Record<string, Record<string, Operation>>;
}

const JSON_TYPE = 'application/json';
const BYTES: JSONSchema = { tsType: 'Blob | FormData | Uint8Array' };

/** Fields whose schema is open so that the server can fall back on a default. */
const NUMBERS = ['page', 'per_page', 'limit'];

function object(fields: [name: string, schema: JSONSchema, isRequired: boolean][]): JSONSchema {
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(([name, schema]) => [name, schema])),
    required: fields.filter(([, , isRequired]) => isRequired).map(([name]) => name),
  };
}

function isNeeded({ required }: JSONSchema): boolean {
  return Array.isArray(required) && required.length > 0;
}

function inputOf({ parameters = [], requestBody }: Operation): JSONSchema {
  const fieldsIn = (place: string): Parameters<typeof object>[0] =>
    parameters
      .filter((parameter) => parameter.in === place)
      .map(({ name, schema, required = false, description }) => [
        name === '*' ? 'key' : name,
        {
          ...(NUMBERS.includes(name) && { type: 'integer' }),
          ...schema,
          ...(description && { description }),
        },
        // A client can be given its project once.
        required && name !== 'projectId',
      ]);
  const fields = fieldsIn('path');
  const query = object(fieldsIn('query'));
  if (fieldsIn('query').length > 0) fields.push(['query', query, isNeeded(query)]);
  if (requestBody) {
    const { [JSON_TYPE]: json, ...others } = requestBody.content;
    const choices = [...(json ? [json.schema] : []), ...(Object.keys(others).length > 0 ? [BYTES] : [])];
    fields.push(['body', { anyOf: choices }, !json || isNeeded(json.schema)]);
  }
  return object(fields);
}

/** Undefined for a reply that may be something other than JSON, which callers get as a Response. */
function replyOf({ responses }: Operation): JSONSchema | undefined {
  const content = Object.values(responses)[0]?.content ?? {};
  return Object.keys(content).length === 1 ? content[JSON_TYPE]?.schema : undefined;
}

/** Moves each schema that has a title into `named`, so that its type is written once. */
function hoist(schema: unknown, named: Record<string, JSONSchema>): JSONSchema {
  return JSON.parse(JSON.stringify(schema), (key, value) => {
    // Left alone, a field without a type would become an object.
    for (const field of key === 'properties' ? Object.values<JSONSchema>(value) : []) {
      if (!(field.type || field.anyOf || field.$ref)) field.tsType ??= field.not ? 'never' : 'unknown';
    }
    if (typeof value?.title !== 'string') return value;
    named[value.title] = { ...value, type: 'object' };
    const reference = { $ref: `#/definitions/${value.title}` };
    return Array.isArray(value.type) ? { anyOf: [reference, { type: 'null' }] } : reference;
  });
}

export async function generateApiTypes({ paths }: OpenApiDocument): Promise<string> {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  );
  const definitions: Record<string, JSONSchema> = {};
  const all = object(
    operations.map((operation) => {
      const shape = object([
        ['input', inputOf(operation), true],
        ['reply', replyOf(operation) ?? { tsType: 'Response' }, true],
      ]);
      return [operation.operationId, { ...shape, description: operation.summary }, true];
    }),
  );
  const types = await compile({ ...hoist(all, definitions), definitions }, 'Operations', {
    additionalProperties: false,
    ignoreMinAndMaxItems: true,
    format: false,
    bannerComment: '// Generated from the OpenAPI document by `npm run generate`. Do not edit.',
  });
  const routes = operations.map((operation) => {
    const route = [operation.method.toUpperCase(), operation.path.replace('{*}', '{key}')];
    return `${operation.operationId}: ${JSON.stringify(replyOf(operation) ? route : [...route, 'raw'])},`;
  });
  const source = `${types}\nexport const routes = {\n${routes.join('\n')}\n} as const;\n`
    .replace(/\/\*\*\s+\* (.*)\s+\*\//g, '/** $1 */')
    .replace(/\{\s*\}/g, 'object')
    // Without its line breaks, a small object is formatted on one line.
    .replace(/\{\n((?:[^{}\n]+\n)+)\}/g, (whole, fields: string) =>
      fields.includes('/**') ? whole : `{ ${fields.replaceAll('\n', '; ')}}`,
    );
  return execFileSync('node_modules/.bin/biome', ['format', '--stdin-file-path=generated.ts'], {
    input: source,
    encoding: 'utf8',
    maxBuffer: 2 ** 24,
  });
}
