import { timingSafeEqual } from 'node:crypto';
import { deriveKey, hmacSha256, sha256 } from './crypto.ts';
import type { Platform } from './platform.ts';

/** `subject` says what the URL allows, starting with a word for its kind. */
type Subject = (string | number | null)[];

function signatureOf({ keyring }: Platform, subject: Subject, expires: string): string {
  return hmacSha256(deriveKey(keyring.signing, 'signed url'), JSON.stringify([expires, ...subject])).toString(
    'base64url',
  );
}

/** The query that lets a URL work without a credential. Without `expiresAt`, it does so for good. */
export function signQuery(platform: Platform, subject: Subject, expiresAt?: Date): string {
  const expires = expiresAt ? String(Math.ceil(expiresAt.getTime() / 1000)) : '';
  return `${expires && `expires=${expires}&`}signature=${signatureOf(platform, subject, expires)}`;
}

export function isSigned(platform: Platform, subject: Subject, query: unknown): boolean {
  const { signature, expires = '' } = query as Record<string, unknown>;
  if (typeof signature !== 'string' || typeof expires !== 'string') return false;
  const isInTime = expires === '' || Number(expires) * 1000 > platform.clock().getTime();
  return isInTime && timingSafeEqual(sha256(signature), sha256(signatureOf(platform, subject, expires)));
}
