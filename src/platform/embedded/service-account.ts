import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { SetupError } from '../errors.ts';

/** Where a root installation keeps what the service account cannot reach in place. */
export const SYSTEM_DIRECTORY = '/var/lib/keystead';

const ACCOUNT_NAME = 'keystead';

/** The unprivileged user that runs PostgreSQL when Keystead runs as root. */
export interface ServiceAccount {
  uid: number;
  gid: number;
}

function findAccount(name: string): ServiceAccount | undefined {
  const [uid, gid] = ['-u', '-g'].map((flag) =>
    Number(spawnSync('id', [flag, name], { encoding: 'utf8' }).stdout),
  );
  return uid && gid ? { uid, gid } : undefined;
}

/** An account of our own, since every daemon that runs as `nobody` could read that user's files. */
function createAccount(notify: (message: string) => void): ServiceAccount | undefined {
  const options = ['--system', '--user-group', '--home-dir', '/nonexistent', '--shell', '/usr/sbin/nologin'];
  if (spawnSync('/usr/sbin/useradd', [...options, ACCOUNT_NAME]).status === 0) {
    notify(`PostgreSQL does not run as root, so the system user "${ACCOUNT_NAME}" was created for it.`);
  }
  return findAccount(ACCOUNT_NAME);
}

/** Undefined for an ordinary user, who runs PostgreSQL as themselves. A cluster keeps its owner. */
export function chooseServiceAccount(
  cluster: string,
  notify: (message: string) => void,
): ServiceAccount | undefined {
  if (process.getuid?.() !== 0) return undefined;
  if (existsSync(cluster)) {
    const { uid, gid } = statSync(cluster);
    if (uid !== 0) return { uid, gid };
  }
  const account = findAccount(ACCOUNT_NAME) ?? createAccount(notify) ?? findAccount('nobody');
  if (!account) {
    throw new SetupError(
      `PostgreSQL does not run as root: create a user "${ACCOUNT_NAME}", or set DATABASE_URL.`,
    );
  }
  return account;
}

/** Whether the account can enter a directory or run a file. The kernel decides, so ACLs count. */
export function canReach(account: ServiceAccount, path: string): boolean {
  return spawnSync('/bin/sh', ['-c', 'test -x "$1"', 'sh', path], { ...account, cwd: '/' }).status === 0;
}
