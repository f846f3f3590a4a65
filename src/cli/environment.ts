import { type Engine, openEngine } from '../access/engine.ts';
import { createLog, type Log } from '../platform/log.ts';
import type { Role } from '../platform/platform.ts';
import { parseSettings, readEnvironment, type Settings } from '../platform/settings.ts';
import { withTeardown } from '../platform/teardown.ts';

/** The settings and the log of a command run in the current directory. */
export function loadEnvironment(): { settings: Settings; log: Log } {
  const settings = parseSettings(readEnvironment(process.cwd(), process.env));
  return { settings, log: createLog(settings.logLevel) };
}

/** Runs a command that needs the database, and closes everything afterwards. */
export function withEngine(role: Role, work: (engine: Engine) => Promise<void>): Promise<void> {
  return withTeardown(async (teardown) => {
    await work(
      await openEngine({ ...loadEnvironment(), role, notify: console.error, reactions: [] }, teardown),
    );
    await teardown.run();
  });
}
