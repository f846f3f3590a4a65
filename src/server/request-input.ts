import type { App } from '../platform/http/app.ts';
import { acceptJson, checkStorable, parseJsonBody } from '../platform/http/json-body.ts';
import { surfaceOfPath, TEAM_TABLE_ROUTE } from '../platform/http/surfaces.ts';
import { compileValidator } from '../platform/http/validation.ts';
import type { Settings } from '../platform/settings.ts';

const STRANGERS_BODY_BYTES = 16 * 1024;

/** How bodies, queries and paths are read and checked, for every route. */
export function installRequestInput(app: App, settings: Settings): void {
  app.setValidatorCompiler(compileValidator);

  acceptJson(app, parseJsonBody);

  app.addHook('onRoute', (route) => {
    const surface = surfaceOfPath(route.url);
    if (!route.url.startsWith(TEAM_TABLE_ROUTE)) route.config = { ...route.config, surface };
    if (route.config?.access?.accepts.length === 0) route.bodyLimit ??= STRANGERS_BODY_BYTES;
    if (surface === 'vaults' && route.url.startsWith('/api/v1/')) route.bodyLimit ??= settings.vaultBodyBytes;
  });
  app.addHook('preValidation', (request, _reply, done) => {
    if (request.body === undefined) request.body = {};
    checkStorable(request.query, 'invalid_query');
    checkStorable(request.params, 'invalid_request');
    done();
  });
}
