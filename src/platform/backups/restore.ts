import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { countMigrations } from '../database/migrate.ts';
import { embeddedVersion } from '../embedded/binaries.ts';
import { lockDataDirectory, prepareDataDirectory } from '../embedded/data-directory.ts';
import { renameDurably } from '../embedded/private-files.ts';
import { codeOf, messageOf, SetupError } from '../errors.ts';
import type { Settings } from '../settings.ts';
import { type Manifest, unpackArchive } from './archive.ts';
import { BACKUP_FORMAT, type Progress } from './backup.ts';

/** The cluster comes last, so that a directory which has one has the rest too. */
const PARTS = ['files', 'secret', 'postgres-password', 'postgres'];
const REQUIRED = ['secret', 'postgres-password', 'postgres/backup_label', 'postgres/global/pg_control'];

/** Unpacks a backup into a data directory that holds nothing yet. If the archive is bad, it still holds nothing. */
export async function restoreBackup(
  settings: Settings,
  path: string,
  notify: (message: string) => void,
  progress: Progress,
): Promise<Manifest> {
  if (!existsSync(path)) throw new SetupError(`There is no file ${path}.`);
  const data = prepareDataDirectory(settings.dataDirectory, notify);
  const unlock = lockDataDirectory(data);
  const staging = join(data.path, 'restore.new');
  if (!unlock || PARTS.some((name) => existsSync(join(data.path, name)))) {
    unlock?.();
    throw new SetupError(
      `${data.path} holds data, which was not touched. Move it away, or set KEYSTEAD_DATA_DIR to an empty directory.`,
    );
  }
  try {
    rmSync(staging, { recursive: true, force: true });
    mkdirSync(staging, { mode: 0o700 });
    const knownSchema = await countMigrations();
    let manifest: Manifest | undefined;
    await unpackArchive(path, staging, {
      onBytes: (bytes) => progress('archive', bytes),
      onManifest(found) {
        manifest = found;
        if (
          found.format <= BACKUP_FORMAT &&
          found.schema <= knownSchema &&
          found.postgres <= embeddedVersion().major
        )
          return;
        throw new SetupError(`${path} was written by a newer Keystead (${found.keystead}): upgrade first.`);
      },
    }).catch((error: unknown) => {
      if (error instanceof SetupError) throw error;
      const isSystemError = /^E[A-Z]+$/.test(codeOf(error) ?? '');
      throw new SetupError(
        `${path} ${isSystemError ? 'could not be unpacked' : 'is damaged, or no backup'}: ${messageOf(error)}`,
      );
    });
    const missing = REQUIRED.find((name) => !existsSync(join(staging, name)));
    if (missing || !manifest) throw new SetupError(`${path} is incomplete: it lacks ${missing}.`);
    if (settings.secret && settings.secret !== readFileSync(join(staging, 'secret'), 'utf8').trim()) {
      throw new SetupError(
        'KEYSTEAD_SECRET is not the secret of this backup: unset it, and the one in the archive is used.',
      );
    }
    // For the new directories' entries, which no file's own flush covers.
    execFileSync('sync');
    for (const name of PARTS) {
      if (existsSync(join(staging, name))) renameDurably(join(staging, name), join(data.path, name));
    }
    return manifest;
  } finally {
    rmSync(staging, { recursive: true, force: true });
    unlock();
  }
}
