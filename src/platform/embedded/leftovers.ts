import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../errors.ts';

const STOP_TIMEOUT_MS = 60_000;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** What PostgreSQL's `postmaster.pid` says. Without the file, the pid is 0. */
export function readPidFile(cluster: string): { pid: number; socketDirectory: string; isReady: boolean } {
  const lines = readOrEmpty(join(cluster, 'postmaster.pid')).split('\n');
  return { pid: Number(lines[0]), socketDirectory: lines[4] ?? '', isReady: lines[7]?.trim() === 'ready' };
}

/** A pid alone proves nothing: after a crash or a reboot it may be a zombie's or another program's. */
function isPostmasterOf(cluster: string, pid: number): boolean {
  if (!(pid > 0)) return false;
  const command = existsSync('/proc/self')
    ? readOrEmpty(`/proc/${pid}/cmdline`).replaceAll('\0', ' ')
    : spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  return command.includes(`postgres -D ${cluster} `);
}

/**
 * Stops a PostgreSQL that a killed server left running, and removes its lock files. The caller holds the
 * data directory's lock. PostgreSQL's shared-memory check still refuses to start beside surviving backends.
 */
export async function clearLeftovers(cluster: string): Promise<void> {
  const { pid, socketDirectory } = readPidFile(cluster);
  if (isPostmasterOf(cluster, pid)) process.kill(pid, 'SIGINT');
  const deadline = Date.now() + STOP_TIMEOUT_MS;
  while (isPostmasterOf(cluster, pid)) {
    if (Date.now() > deadline)
      throw new SetupError(`PostgreSQL (pid ${pid}) from an earlier run does not stop.`);
    await sleep(20);
  }
  rmSync(join(socketDirectory || cluster, '.s.PGSQL.5432.lock'), { force: true });
  for (const name of ['postmaster.pid', '.s.PGSQL.5432.lock']) rmSync(join(cluster, name), { force: true });
}
