import type { FastifyRequest } from 'fastify';
import type { App } from '../platform/http/app.ts';
import { checkStorable, parseJsonBody } from '../platform/http/json-body.ts';
import { surfaceOfPath } from '../platform/http/surfaces.ts';
import { compileValidator } from '../platform/http/validation.ts';
import type { Settings } from '../platform/settings.ts';

/** How bodies, queries and paths are read and checked, for every route. */
export function installRequestInput(app: App, settings: Settings): void {
  app.setValidatorCompiler(compileValidator);

  // Scripts often send JSON under a default content type, so the type is not held against them.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, readJson);
  app.addContentTypeParser('*', { parseAs: 'buffer' }, readJson);

  app.addHook('onRoute', (route) => {
    const surface = surfaceOfPath(route.url);
    route.config = { ...route.config, surface };
    if (surface === 'vaults' && route.url.startsWith('/api/v1/')) route.bodyLimit ??= settings.vaultBodyBytes;
  });
  app.addHook('preValidation', (request, _reply, done) => {
    if (request.body === undefined) request.body = {};
    checkStorable(request.query, 'invalid_query');
    checkStorable(request.params, 'invalid_request');
    done();
  });
}

async function readJson(_request: FastifyRequest, bytes: Buffer): Promise<unknown> {
  return parseJsonBody(bytes);
}
