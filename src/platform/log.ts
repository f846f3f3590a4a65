import { type DestinationStream, type Logger, pino } from 'pino';
import { codeOf } from './errors.ts';

export type Log = Logger;

/** Leaves out an error's other properties: drivers put row values and connection settings there. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return {
    message: error.message,
    code: codeOf(error),
    stack: error.stack,
    cause: error.cause === undefined ? undefined : describeError(error.cause),
  };
}

/** JSON lines, on standard error unless told otherwise. */
export function createLog(level: string, destination: DestinationStream = process.stderr): Log {
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination,
  );
}
