import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import { BACKUP_LOCK } from './blobs/store.ts';
import { deriveKey, hmacSha256, seal, unseal } from './crypto.ts';
import type { Database } from './database/connection.ts';
import { SetupError } from './errors.ts';

declare module './database/connection.ts' {
  interface Tables {
    instance: {
      sealed_root_key: Buffer;
      next_sealed_root_key: Buffer | null;
      pepper_fingerprint: Buffer;
      first_start_at: Date | null;
    };
  }
}

/** The instance's keys. All derive from one stored root key, so the secret that seals it can change. */
export interface Keyring {
  root: Buffer;
  signing: Buffer;
  encryption: Buffer;
  pepper: Buffer;
}

function deriveKeyring(root: Buffer, pepper: string | undefined): Keyring {
  return {
    root,
    signing: deriveKey(root, 'signing'),
    encryption: deriveKey(root, 'encryption'),
    pepper: pepper === undefined ? deriveKey(root, 'pepper') : Buffer.from(pepper),
  };
}

function pepperFingerprint(root: Buffer, pepper: string | undefined): Buffer {
  return hmacSha256(deriveKey(root, 'pepper fingerprint'), deriveKeyring(root, pepper).pepper);
}

/** Creates the root key on first use. When nodes start together, the first insert wins for all. */
export async function openKeyring(
  db: Database,
  secret: string,
  pepper: string | undefined,
): Promise<Keyring> {
  const sealingKey = deriveKey(secret, 'root key');
  const candidate = randomBytes(32);
  await db
    .insertInto('instance')
    .values({
      sealed_root_key: seal(sealingKey, candidate),
      pepper_fingerprint: pepperFingerprint(candidate, pepper),
    })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const stored = await db.selectFrom('instance').selectAll().executeTakeFirstOrThrow();

  const [root] = [stored.sealed_root_key, stored.next_sealed_root_key].flatMap((sealed) => {
    try {
      return sealed ? [unseal(sealingKey, sealed)] : [];
    } catch {
      return [];
    }
  });
  if (!root) throw new SetupError("KEYSTEAD_SECRET is not this database's secret.");
  if (!stored.pepper_fingerprint.equals(pepperFingerprint(root, pepper))) {
    throw new SetupError(
      'REFHUB_API_KEY_PEPPER differs from the first start, which would void every rhk_ key: restore it.',
    );
  }
  return deriveKeyring(root, pepper);
}

/**
 * Seals the root key under a new secret. Both secrets work while `save` stores the new one, so that a crash at
 * any moment leaves a database that opens.
 */
export function changeSecret(
  { db, keyring, secret }: { db: Database; keyring: Keyring; secret: string },
  next: string,
  save: () => unknown,
): Promise<void> {
  const sealedBy = (text: string): Buffer => seal(deriveKey(text, 'root key'), keyring.root);
  return db.connection().execute(async (session) => {
    const store = (current: string, coming: string | null): Promise<unknown> =>
      session
        .updateTable('instance')
        .set({ sealed_root_key: sealedBy(current), next_sealed_root_key: coming ? sealedBy(coming) : null })
        .execute();
    // A backup must hold the secret that opens its database.
    await sql`select pg_advisory_lock(${BACKUP_LOCK})`.execute(session);
    try {
      await store(secret, next);
      save();
      await store(next, null);
    } finally {
      await sql`select pg_advisory_unlock(${BACKUP_LOCK})`.execute(session);
    }
  });
}
