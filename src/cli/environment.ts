import { createLog, type Log } from '../platform/log.ts';
import { parseSettings, readEnvironment, type Settings } from '../platform/settings.ts';

/** The settings and the log of a command run in the current directory. */
export function loadEnvironment(): { settings: Settings; log: Log } {
  const settings = parseSettings(readEnvironment(process.cwd(), process.env));
  return { settings, log: createLog(settings.logLevel) };
}
