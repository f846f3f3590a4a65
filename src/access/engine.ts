import { openPlatform, type Platform, type PlatformOptions } from '../platform/platform.ts';
import type { Teardown } from '../platform/teardown.ts';
import { AccessTokens } from './access-tokens.ts';
import type { Reaction } from './actions.ts';
import { AuditBuffer } from './audit-buffer.ts';
import { createKeyLookup, type FindKey } from './key-lookup.ts';
import { Limiter } from './limiter.ts';
import { Passwords } from './passwords.ts';

/** All that features depend on. There is one per process, and it is passed in, never imported. */
export interface Engine extends Platform {
  findKey: FindKey;
  accessTokens: AccessTokens;
  passwords: Passwords;
  limiter: Limiter;
  audit: AuditBuffer;
  reactions: readonly Reaction[];
}

export async function openEngine(
  options: PlatformOptions & { reactions: readonly Reaction[] },
  teardown: Teardown,
): Promise<Engine> {
  const platform = await openPlatform(options, teardown);
  const limiter = new Limiter();
  const audit = new AuditBuffer(platform);
  teardown.add(() => audit.close());
  return {
    ...platform,
    findKey: createKeyLookup(platform),
    accessTokens: new AccessTokens(platform),
    passwords: new Passwords(platform.settings.bcryptCost, limiter),
    limiter,
    audit,
    reactions: options.reactions,
  };
}
