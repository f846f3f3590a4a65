import { existsSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import pg from 'pg';
import { BACKUP_LOCK, filesDirectory } from '../blobs/store.ts';
import { randomHex } from '../crypto.ts';
import { renameDurably } from '../embedded/private-files.ts';
import { codeOf, SetupError } from '../errors.ts';
import type { Platform } from '../platform.ts';
import { VERSION } from '../version.ts';
import { ArchiveWriter, ENTRY_NAME, MANIFEST, type Manifest } from './archive.ts';

export const BACKUP_FORMAT = 1;

/** What PostgreSQL's manual says to leave out of a base backup. The directories themselves must stay. */
const EMPTIED = /^postgres\/pg_(wal|replslot|dynshmem|notify|serial|snapshots|stat_tmp|subtrans)$/;
const LEFT_OUT = /^(postmaster\.|\.s\.PGSQL|pgsql_tmp|pg_internal\.init|backup_label|tablespace_map)/;

export type Progress = (stage: string, bytes: number) => void;

async function addTree(
  archive: ArchiveWriter,
  name: string,
  path: string,
  onBytes: (count: number) => void,
): Promise<void> {
  const entries = await readdir(path, { withFileTypes: true }).catch((error: unknown) =>
    codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error),
  );
  if (!entries) return;
  await archive.addDirectory(name);
  for (const entry of EMPTIED.test(name) ? [] : entries) {
    const [inner, innerPath] = [`${name}/${entry.name}`, join(path, entry.name)];
    // Keystead and PostgreSQL make no other names, so the likes of lost+found are not theirs.
    if (LEFT_OUT.test(entry.name) || !ENTRY_NAME.test(inner)) continue;
    if (entry.isSymbolicLink()) throw new SetupError(`${innerPath} is a link, which a backup cannot follow.`);
    if (entry.isDirectory()) await addTree(archive, inner, innerPath, onBytes);
    else onBytes((await archive.addFile(inner, innerPath)) ?? 0);
  }
}

/** Copies the cluster while it runs, and then the part of its log that makes the copy consistent. */
async function addCluster(
  archive: ArchiveWriter,
  client: pg.Client,
  cluster: string,
  progress: Progress,
): Promise<void> {
  // The slot keeps the log from being recycled, for as long as this connection lasts.
  await client.query('select pg_create_physical_replication_slot($1, true, true)', [
    `backup_${randomHex(8)}`,
  ]);
  await client.query(`select pg_backup_start('keystead', true)`);
  await addTree(archive, 'postgres', cluster, (bytes) => progress('database', bytes));
  const { rows } = await client.query(
    'select labelfile, pg_walfile_name(lsn - 1) as last from pg_backup_stop(false)',
  );
  const { labelfile, last } = rows[0];
  await archive.addText('postgres/backup_label', labelfile);

  const first = /^START WAL LOCATION: .*\(file (\w{24})\)/m.exec(labelfile)?.[1] ?? '';
  const segments = (await readdir(join(cluster, 'pg_wal'))).filter(
    (name) => /^\w{24}$/.test(name) && name >= first && name <= last,
  );
  if (!segments.includes(first)) throw new SetupError("PostgreSQL's log was recycled during the backup.");
  for (const name of segments) {
    progress('log', (await archive.addFile(`postgres/pg_wal/${name}`, join(cluster, 'pg_wal', name))) ?? 0);
  }
}

/**
 * Writes the embedded database, the files and the secret to `path`, while servers may be running.
 *
 * Invariant: a file is complete before a row refers to it, and none is deleted while the lock is held. So the
 * files that are copied after the database include all that it refers to.
 */
export async function writeBackup(
  platform: Platform,
  data: string,
  path: string,
  progress: Progress,
): Promise<Manifest> {
  const { settings, connection, pool, clock } = platform;
  if (existsSync(path)) throw new SetupError(`${path} exists already; it was not touched.`);
  if (/^(files|postgres)\//.test(relative(data, join(realpathSync(dirname(path)), 'file')))) {
    throw new SetupError(`${path} is inside what is being backed up: choose another place.`);
  }
  const partial = `${path}.${randomHex(4)}.partial`;
  const client = new pg.Client({ ...connection, user: 'postgres' });
  client.on('error', () => undefined);
  await client.connect();
  const archive = new ArchiveWriter(partial);
  try {
    await client.query('select pg_advisory_lock($1)', [BACKUP_LOCK]);
    const manifest: Manifest = {
      format: BACKUP_FORMAT,
      keystead: VERSION,
      schema: (await pool.query('select max(version) from keystead.migrations')).rows[0].max,
      postgres: Number(readFileSync(join(data, 'postgres/PG_VERSION'), 'utf8')),
      created_at: clock().toISOString(),
      has_files: !settings.s3.bucket,
    };
    await archive.addText(MANIFEST, JSON.stringify(manifest));
    await archive.addText('secret', settings.secret ?? readFileSync(join(data, 'secret'), 'utf8'));
    await archive.addText('postgres-password', String(connection.password));
    await addCluster(archive, client, join(data, 'postgres'), progress);
    if (manifest.has_files)
      await addTree(archive, 'files', filesDirectory(settings), (bytes) => progress('files', bytes));
    // Fails if the connection, and with it the lock and the slot, was lost meanwhile.
    await client.query('select');
    await archive.finish();
    renameDurably(partial, path);
    return manifest;
  } catch (error) {
    archive.abandon();
    await archive.finish().catch(() => undefined);
    rmSync(partial, { force: true });
    throw error;
  } finally {
    await client.end();
  }
}
