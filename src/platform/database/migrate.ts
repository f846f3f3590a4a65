import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type pg from 'pg';
import { sha256 } from '../crypto.ts';
import { messageOf, SetupError } from '../errors.ts';
import type { Log } from '../log.ts';
import { withClient } from './connection.ts';

const MIGRATIONS = fileURLToPath(new URL('../../../migrations', import.meta.url));

interface Applied {
  version: number;
  checksum: string;
}

interface Migration extends Applied {
  name: string;
  sql: string;
}

async function readMigrations(directory: string): Promise<Migration[]> {
  const names = (await readdir(directory)).filter((name) => name.endsWith('.sql')).sort();
  return Promise.all(
    names.map(async (name, index) => {
      const version = index + 1;
      if (Number.parseInt(name, 10) !== version)
        throw new Error(`Migration ${name} should be number ${version}`);
      const sql = (await readFile(join(directory, name), 'utf8')).replaceAll('\r\n', '\n');
      return { version, name, sql, checksum: sha256(sql).toString('hex') };
    }),
  );
}

export async function countMigrations(): Promise<number> {
  return (await readMigrations(MIGRATIONS)).length;
}

async function readApplied(client: pg.PoolClient): Promise<Applied[]> {
  const ledger = await client.query(`select 1 where to_regclass('keystead.migrations') is not null`);
  if (ledger.rowCount === 0) {
    await client.query(`
      create schema if not exists keystead;
      create table keystead.migrations (
        version integer primary key,
        name text not null,
        checksum text not null,
        applied_at timestamptz not null default now()
      )`);
  }
  const applied = await client.query<Applied>(
    'select version, checksum from keystead.migrations order by version desc',
  );
  return applied.rows;
}

function checkHistory(applied: Applied[], known: Migration[]): void {
  for (const { version, checksum } of applied) {
    const migration = known[version - 1];
    if (!migration) {
      throw new SetupError(
        `This database was written by a newer Keystead (schema ${version}; this release knows ${known.length}). Upgrade Keystead; nothing was changed.`,
      );
    }
    if (migration.checksum !== checksum) {
      throw new SetupError(
        `Migration ${migration.name} differs from the one this database ran; nothing was changed.`,
      );
    }
  }
}

/** Applies all pending migrations in one transaction, under a lock that other nodes wait for. */
export async function migrate(pool: pg.Pool, log: Log, directory: string = MIGRATIONS): Promise<void> {
  const known = await readMigrations(directory);
  const ran = await withClient(pool, async (client) => {
    await client.query('begin');
    await client.query(`select pg_advisory_xact_lock(hashtext('keystead.migrations'))`);
    const applied = await readApplied(client);
    checkHistory(applied, known);
    const pending = known.slice(applied.length);
    for (const { version, name, sql, checksum } of pending) {
      await client.query(sql);
      await client.query('insert into keystead.migrations values ($1, $2, $3)', [version, name, checksum]);
    }
    await client.query('commit');
    return pending;
  }).catch((error: unknown) => {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`The database could not be migrated, and is unchanged: ${messageOf(error)}`);
  });
  if (ran.length > 0) log.info({ migrations: ran.map(({ name }) => name) }, 'database migrated');
}
