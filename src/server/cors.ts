import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Engine } from '../access/engine.ts';
import { standingOfOrigin } from '../features/projects/index.ts';
import type { App } from '../platform/http/app.ts';
import { isUuid } from '../platform/http/formats.ts';
import { pathOf } from '../platform/http/surfaces.ts';

// Written out because Fastify's plugin costs a tenth of a key check, even on requests that no browser sent.

const METHODS = 'GET, HEAD, POST, PUT, PATCH, DELETE';
const EXPOSED =
  'content-disposition, retry-after, x-ratelimit-limit, x-ratelimit-remaining, x-ratelimit-reset, x-refhub-request-id, x-request-id, x-total-count';

/** A preflight has no credential, so outside a project's own paths any project's origins must do, without cookies. */
async function rightsOf(engine: Engine, origin: string, path: string): Promise<'none' | 'read' | 'cookies'> {
  const configured = engine.settings.corsOrigins.includes(origin) ? 'read' : 'none';
  if (path.startsWith('/api/admin')) return configured;
  // An app in a browser trades its code itself. These routes take no cookie, so any page may call them.
  if (/^\/(oauth|\.well-known)\//.test(path)) return 'read';

  const segment = /^\/api\/v1\/([^/]+)\//.exec(path)?.[1] ?? '';
  const projectId = isUuid(segment) ? segment : undefined;
  const standing = await standingOfOrigin(engine, origin, projectId);
  if (!standing) return configured;
  return standing === 'app' && projectId !== undefined ? 'cookies' : 'read';
}

async function allow(engine: Engine, request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { origin, 'access-control-request-headers': asked } = request.headers;
  const rights = origin ? await rightsOf(engine, origin, pathOf(request)) : 'none';
  if (rights !== 'none')
    reply.headers({ 'access-control-allow-origin': origin, 'access-control-expose-headers': EXPOSED });
  if (rights === 'cookies') reply.header('access-control-allow-credentials', 'true');
  if (request.method !== 'OPTIONS') return;
  reply.headers({
    'access-control-allow-methods': METHODS,
    'access-control-max-age': 600,
    vary: 'Origin, Access-Control-Request-Headers',
    ...(asked && { 'access-control-allow-headers': asked }),
  });
}

/** Answers every OPTIONS request with 204, and lets the configured origins read replies. */
export function installCors(app: App, engine: Engine): void {
  app.addHook('onRequest', (request, reply, done) => {
    reply.header('vary', 'Origin');
    const isPreflight = request.method === 'OPTIONS';
    if (request.headers.origin === undefined && !isPreflight) return done();
    allow(engine, request, reply).then(() => (isPreflight ? reply.code(204).send() : done()), done);
  });
}
