import { STATUS_CODES } from 'node:http';
import type { FastifyRequest } from 'fastify';
import Type, { type TSchema } from 'typebox';
import type { AppError, ErrorCode } from '../errors.ts';
import { Uuid } from './schemas.ts';

/** The five APIs' wire formats, and OAuth's. Keystead's own routes use that of `vaults`. */
export type Surface = 'vaults' | 'backend' | 'teams' | 'pictures' | 'research' | 'oauth';

/** The first path segments under /api/v1 that belong to the vault API. */
export const VAULT_API_WORDS: readonly string[] = [
  'audit',
  'citations',
  'google-drive',
  'keys',
  'lookup',
  'recommendations',
  'references',
  'semantic-scholar',
  'vaults',
];

/** It also matches paths of the other surfaces under /api/v1, which are none of its business. */
export const TEAM_TABLE_ROUTE = '/api/v1/:table';

const prefixes: [RegExp, Surface][] = [
  [new RegExp(`^/api/v1/(${VAULT_API_WORDS.join('|')})(/|$)`), 'vaults'],
  [/^\/(api|realtime)\/v1\/(:projectId|[0-9a-f-]{36})(\/|$)/i, 'backend'],
  [/^\/api\/(v1\/.|teams(\/|$))/, 'teams'],
  [/^\/api\/(auth|picture|similar)(\/|$)/, 'pictures'],
  [/^\/api\/research(\/|$)/, 'research'],
  [/^\/oauth\//, 'oauth'],
];

/** Takes a path or a route's pattern. */
export function surfaceOfPath(path: string): Surface {
  return prefixes.find(([prefix]) => prefix.test(path))?.[1] ?? 'vaults';
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Filled in at boot, for every route whose pattern tells. */
    surface?: Surface;
  }
}

/** The request's path without its query, which may hold a credential. */
export function pathOf(request: FastifyRequest): string {
  const end = request.url.indexOf('?');
  return end < 0 ? request.url : request.url.slice(0, end);
}

export function surfaceOf(request: FastifyRequest): Surface {
  return request.routeOptions.config?.surface ?? surfaceOfPath(pathOf(request));
}

export function isUnrouted(request: FastifyRequest): boolean {
  return (
    request.is404 || (request.routeOptions.config.surface === undefined && surfaceOf(request) !== 'teams')
  );
}

interface ErrorEnvelope {
  schema: TSchema;
  wrap(error: AppError, requestId: string): object;
}

const flatEnvelope: ErrorEnvelope = {
  schema: Type.Object({ error: Type.String(), code: Type.String() }),
  wrap: ({ message, code }) => ({ error: message, code }),
};

const pictureCodes: Partial<Record<ErrorCode, number>> = {
  missing_scope: 40101,
  descriptor_not_ready: 42301,
};

export const errorEnvelopes: Record<Surface, ErrorEnvelope> = {
  vaults: {
    schema: Type.Object({
      error: Type.Object({
        code: Type.String(),
        message: Type.String(),
        details: Type.Optional(Type.Object({}, { additionalProperties: true })),
      }),
      meta: Type.Object({ request_id: Uuid() }),
    }),
    wrap({ code, message, status, details, retryAfterSeconds }, requestId) {
      const all = {
        ...details,
        ...(status === 401 && { auth_scheme: 'Bearer' }),
        ...(retryAfterSeconds !== undefined && { retry_after_seconds: retryAfterSeconds }),
      };
      const error = Object.keys(all).length > 0 ? { code, message, details: all } : { code, message };
      return { error, meta: { request_id: requestId } };
    },
  },
  backend: flatEnvelope,
  teams: flatEnvelope,
  pictures: {
    schema: Type.Object({ code: Type.Integer(), data: Type.Null(), message: Type.String() }),
    wrap: ({ code, status, message }) => ({
      code: pictureCodes[code] ?? status * 100,
      data: null,
      // One reply for every bad credential, so that a caller cannot tell which keys exist.
      message: status === 401 ? 'Not logged in' : message,
    }),
  },
  oauth: {
    schema: Type.Object({ error: Type.String(), error_description: Type.String() }),
    wrap: ({ code, status, message }) => ({
      error: code === 'invalid_client' ? code : status < 500 ? 'invalid_request' : 'server_error',
      error_description: message,
    }),
  },
  research: {
    schema: Type.Object({ success: Type.Boolean(), error: Type.String(), message: Type.String() }),
    wrap: ({ status, message }) => ({ success: false, error: STATUS_CODES[status], message }),
  },
};
