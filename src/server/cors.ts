import cors from '@fastify/cors';
import type { FastifyRequest } from 'fastify';
import type { Engine } from '../access/engine.ts';
import { anyone } from '../access/rules.ts';
import { standingOfOrigin } from '../features/projects/index.ts';
import type { App } from '../platform/http/app.ts';
import { isUuid } from '../platform/http/formats.ts';
import { pathOf } from '../platform/http/surfaces.ts';

const COMMON = {
  strictPreflight: false,
  maxAge: 600,
  methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
  exposedHeaders: [
    'content-disposition',
    'retry-after',
    'x-ratelimit-limit',
    'x-ratelimit-remaining',
    'x-ratelimit-reset',
    'x-refhub-request-id',
    'x-request-id',
    'x-total-count',
  ],
};

/** A preflight has no credential, so outside a project's own paths any project's origins must do, without cookies. */
async function policyFor(
  engine: Engine,
  request: FastifyRequest,
): Promise<{ origin: string[]; credentials: boolean }> {
  const { origin } = request.headers;
  const path = pathOf(request);
  const allowed = engine.settings.corsOrigins;
  if (!origin || path.startsWith('/api/admin')) return { origin: allowed, credentials: false };

  // An app in a browser trades its code itself. These routes take no cookie, so any page may call them.
  if (/^\/(oauth|\.well-known)\//.test(path)) return { origin: [origin], credentials: false };

  const segment = /^\/api\/v1\/([^/]+)\//.exec(path)?.[1] ?? '';
  const projectId = isUuid(segment) ? segment : undefined;
  const standing = await standingOfOrigin(engine, origin, projectId);
  return {
    origin: standing ? [origin] : allowed,
    credentials: standing === 'app' && projectId !== undefined,
  };
}

/** Answers every OPTIONS request with 204, and lets the configured origins read replies. */
export async function installCors(app: App, engine: Engine): Promise<void> {
  app.addHook('onRoute', (route) => {
    // The plugin's own route.
    if (route.method === 'OPTIONS' && route.url === '*') route.config = { access: anyone() };
  });
  await app.register(cors, {
    delegator: async (request: FastifyRequest) => ({ ...COMMON, ...(await policyFor(engine, request)) }),
  });
}
