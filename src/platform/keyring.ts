import { randomBytes } from 'node:crypto';
import { deriveKey, hmacSha256, seal, unseal } from './crypto.ts';
import type { Database } from './database/connection.ts';
import { SetupError } from './errors.ts';

declare module './database/connection.ts' {
  interface Tables {
    instance: { sealed_root_key: Buffer; pepper_fingerprint: Buffer; first_start_at: Date | null };
  }
}

/** The instance's keys. All derive from one stored root key, so the secret that seals it can change. */
export interface Keyring {
  signing: Buffer;
  encryption: Buffer;
  pepper: Buffer;
}

function deriveKeyring(root: Buffer, pepper: string | undefined): Keyring {
  return {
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

  let root: Buffer;
  try {
    root = unseal(sealingKey, stored.sealed_root_key);
  } catch {
    throw new SetupError('KEYSTEAD_SECRET is not the secret that this database was created with.');
  }
  if (!stored.pepper_fingerprint.equals(pepperFingerprint(root, pepper))) {
    throw new SetupError(
      'REFHUB_API_KEY_PEPPER differs from the first start, which would void every rhk_ key: restore it.',
    );
  }
  return deriveKeyring(root, pepper);
}
