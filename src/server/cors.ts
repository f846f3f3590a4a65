import cors from '@fastify/cors';
import { anyone } from '../access/rules.ts';
import type { App } from '../platform/http/app.ts';
import type { Settings } from '../platform/settings.ts';

/** Answers every OPTIONS request with 204, and lets the configured origins read replies. */
export async function installCors(app: App, settings: Settings): Promise<void> {
  app.addHook('onRoute', (route) => {
    // The plugin's own route.
    if (route.method === 'OPTIONS' && route.url === '*') route.config = { access: anyone() };
  });
  await app.register(cors, {
    origin: settings.corsOrigins,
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
    ],
  });
}
