import { isInRanges } from '../platform/addresses.ts';
import { AppError } from '../platform/errors.ts';
import type { Engine } from './engine.ts';
import type { FoundKey } from './key-lookup.ts';
import { type Quota, tooManyRequests } from './limiter.ts';
import { hasScope } from './scopes.ts';

/** What a key is presented for, and from where. */
export interface Demand {
  /** Set when only this project's keys will do. */
  projectId: string | undefined;
  scopes: readonly string[];
  address: string | null;
}

export interface Verdict {
  refusal: AppError | undefined;
  /** Set when the request was counted against a rate limit. */
  quota?: Quota;
}

function findRefusal(key: FoundKey, demand: Demand, now: Date): AppError | undefined {
  const { projectId, expiresAt, scopes } = key.principal;
  // Another project's key is answered like an unknown one, whatever its state.
  if (demand.projectId !== undefined && demand.projectId !== projectId)
    return new AppError('invalid_api_key');
  if (key.isRevoked) return new AppError('revoked_api_key');
  if (expiresAt !== null && expiresAt <= now) return new AppError('expired_api_key');
  if (!key.isOwnerActive) return new AppError('invalid_api_key', "The API key's owner is not active");
  if (key.ipAllowlist.length > 0 && !(demand.address && isInRanges(demand.address, key.ipAllowlist))) {
    return new AppError('ip_not_allowed');
  }
  const missing = demand.scopes.find((scope) => !hasScope(scopes, scope));
  if (missing === undefined) return undefined;
  return new AppError('missing_scope', `API key missing required scope: ${missing}`, {
    details: { required_scope: missing },
  });
}

/** The one decision on a key: credential, owner, address, scope, then rate limit. */
export async function judgeKey(engine: Engine, key: FoundKey, demand: Demand): Promise<Verdict> {
  const refusal = findRefusal(key, demand, engine.clock());
  if (refusal || !key.rateLimit) return { refusal };
  const quota = await engine.limiter.count(`key:${key.principal.keyId}`, key.rateLimit);
  return {
    quota,
    refusal: quota.isExceeded ? tooManyRequests(quota, 'The API key is over its rate limit') : undefined,
  };
}
