import { execFile, execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, SetupError } from '../errors.ts';
import type { Binaries } from './binaries.ts';
import type { DataDirectory } from './data-directory.ts';
import { renameDurably } from './private-files.ts';

/** The role that Keystead connects as, and its database. It is not a superuser. */
export const APPLICATION = 'keystead';

/** The settings for running one of PostgreSQL's programs. None of our secrets or PG* variables reach it. */
export function processOptions({ account }: DataDirectory): {
  uid?: number;
  gid?: number;
  cwd: string;
  env: NodeJS.ProcessEnv;
} {
  return { ...account, cwd: '/', env: { PATH: '/usr/bin:/bin', LC_ALL: 'C' } };
}

/** Builds the cluster under another name first, so that an interrupted first start leaves no half of one. */
export async function createCluster(
  data: DataDirectory,
  binaries: Binaries,
  password: string,
): Promise<void> {
  const staging = join(data.path, 'postgres.new');
  const cluster = join(staging, 'cluster');
  const passwordFile = join(staging, 'password');
  rmSync(staging, { recursive: true, force: true, maxRetries: 10 });
  mkdirSync(staging, { mode: 0o700 });
  writeFileSync(passwordFile, password, { mode: 0o600 });
  if (data.account) {
    for (const path of [passwordFile, staging]) chownSync(path, data.account.uid, data.account.gid);
  }

  const run = async (program: string, args: string[], input?: string): Promise<void> => {
    const running = promisify(execFile)(program, args, processOptions(data));
    running.child.stdin?.on('error', () => undefined).end(input);
    await running.catch((error: unknown) => {
      throw new SetupError(`The embedded database could not be created. ${messageOf(error)}`);
    });
  };
  await run(binaries.initdb, [
    `--pgdata=${cluster}`,
    '--username=postgres',
    `--pwfile=${passwordFile}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    // PostgreSQL's own collation cannot change under the indexes when the system is upgraded.
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
    `--lc-ctype=${process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8'}`,
  ]);
  await run(
    binaries.postgres,
    ['--single', '-D', cluster, '--exit_on_error=on', '--log_min_error_statement=panic', 'postgres'],
    `create role ${APPLICATION} login password '${password}'\ncreate database ${APPLICATION} owner ${APPLICATION}\n`,
  );
  renameDurably(cluster, data.cluster);
  rmSync(staging, { recursive: true });
}

/** Refuses a cluster that these binaries cannot open, and repairs what copying it does to owner and mode. */
export function checkCluster({ cluster, account }: DataDirectory, binaries: Binaries): void {
  const version = Number(readFileSync(join(cluster, 'PG_VERSION'), 'utf8'));
  if (version !== binaries.majorVersion) {
    const writer = version > binaries.majorVersion ? 'a newer Keystead' : 'another program';
    throw new SetupError(
      `${cluster} was written by ${writer} (PostgreSQL ${version}; this release has ${binaries.majorVersion}). Nothing was changed.`,
    );
  }
  if (account && statSync(cluster).uid === 0) {
    execFileSync('chown', ['-hR', `${account.uid}:${account.gid}`, cluster]);
  }
  chmodSync(cluster, 0o700);
}
