import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** The path of an installed program. Without it, the test is reported as skipped; in CI it fails. */
export function programFor({ skip }, name, ...otherNames) {
  const directories = [...process.env.PATH.split(':'), '/usr/sbin'];
  const path = [name, ...otherNames]
    .flatMap((one) => directories.map((directory) => resolve(directory, one)))
    .find(existsSync);
  if (path) return path;
  const reason = `${name} is not installed`;
  if (process.env.KEYSTEAD_TEST_REQUIRE_PROGRAMS) throw new Error(reason);
  console.warn(`Skipped: ${reason}`);
  return skip(reason);
}

function isListening(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Runs a server program until the test ends, or until `until` says, and resolves when it listens on `port`. */
export async function runServerProgram(
  path,
  args,
  port,
  { until = onTestFinished, stopSignal = 'SIGTERM', ...options } = {},
) {
  const child = spawn(path, args, { stdio: ['ignore', 'ignore', 'pipe'], ...options });
  let errors = '';
  child.stderr.on('data', (chunk) => {
    errors += chunk;
  });
  const exited = once(child, 'exit');
  const stop = async (signal = stopSignal) => {
    child.kill(signal);
    await exited;
  };
  until(() => stop());
  while (!(await isListening(port))) {
    if (child.exitCode !== null) throw new Error(`${path} did not start: ${errors}`);
    await sleep(20);
  }
  return { child, stop };
}
