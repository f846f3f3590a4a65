import type { RouteOptions } from 'fastify';
import { type Engine, openEngine } from '../access/engine.ts';
import { startJobs } from '../platform/jobs.ts';
import type { PlatformOptions } from '../platform/platform.ts';
import { withTeardown } from '../platform/teardown.ts';
import { buildApp } from './app.ts';
import { featureJobs, featureReactions } from './features.ts';
import { type FirstCredentials, setUpFirstStart } from './first-start.ts';
import { checkPortIsFree, drain, listen, publicUrlOf } from './listening.ts';

export interface ServerOptions extends Omit<PlatformOptions, 'role'> {
  /** Called on an instance's first start only. The credentials cannot be read again. */
  onFirstStart(credentials: FirstCredentials, url: string): void;
}

export interface Server {
  url: string;
  engine: Engine;
  routes: RouteOptions[];
  /** Finishes requests, then jobs, flushes the audit buffer and stops the embedded database. */
  stop(): Promise<void>;
}

export function startServer(options: ServerOptions): Promise<Server> {
  const { settings, log } = options;
  return withTeardown(async (teardown) => {
    await checkPortIsFree(settings);
    const engine = await openEngine({ ...options, role: 'server', reactions: featureReactions }, teardown);
    const jobs = await startJobs(engine.connection, log, featureJobs(engine));
    teardown.add(() => jobs.stop());
    const { app, routes } = await buildApp(engine);
    teardown.add(() => drain(app));
    await app.ready();

    const credentials = await setUpFirstStart(engine);
    try {
      await listen(app, settings);
    } finally {
      // Even if the port was taken in the last moment: these credentials are already stored.
      if (credentials) options.onFirstStart(credentials, publicUrlOf(app, settings));
    }
    return { url: publicUrlOf(app, settings), engine, routes, stop: () => teardown.run() };
  });
}
