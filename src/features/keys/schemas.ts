import Type, { type Static } from 'typebox';
import type { KeyRecord } from '../../access/key-store.ts';
import { Maybe, Name, Nullable, OneOf, Time, TimeInput, Uuid } from '../../platform/http/schemas.ts';

export const KeyOwner = Type.Object({ type: OneOf(['user', 'team', 'project']), id: Uuid() });

const RateLimit = Type.Object({
  limit: Type.Integer({ minimum: 1, maximum: 1_000_000_000 }),
  window_seconds: Type.Integer({ minimum: 1, maximum: 86_400 }),
});

export const NewPersonalKey = Type.Object({
  label: Name(255, { 'x-error': 'invalid_label' }),
  description: Maybe(Type.String({ maxLength: 2000, 'x-error': 'invalid_description' })),
  scopes: Type.Array(Type.String({ maxLength: 100 }), {
    minItems: 1,
    maxItems: 100,
    'x-error': 'invalid_scopes',
  }),
  expires_at: Maybe(TimeInput({ 'x-error': 'invalid_expires_at' })),
  vault_ids: Maybe(Type.Array(Uuid(), { maxItems: 100, 'x-error': 'invalid_vault_ids' })),
  rate_limit: Maybe(RateLimit),
  ip_allowlist: Maybe(Type.Array(Type.String({ format: 'ip-range' }), { maxItems: 100 })),
});
export type NewPersonalKey = Static<typeof NewPersonalKey>;

export const Key = Type.Object({
  id: Uuid(),
  label: Type.String(),
  description: Nullable(Type.String()),
  key_prefix: Type.String(),
  scopes: Type.Array(Type.String()),
  vault_ids: Type.Array(Uuid(), { description: 'Empty when the key is not restricted to vaults' }),
  rate_limit: Nullable(RateLimit),
  ip_allowlist: Type.Array(Type.String()),
  expires_at: Nullable(Time),
  revoked_at: Nullable(Time),
  last_used_at: Nullable(Time),
  created_at: Time,
});

export function toKey(key: KeyRecord): Static<typeof Key> {
  const { rate_limit: limit, rate_window_seconds: window_seconds } = key;
  return {
    ...key,
    label: key.name,
    key_prefix: key.prefix,
    vault_ids: key.resources.vault ?? [],
    rate_limit: limit && window_seconds ? { limit, window_seconds } : null,
  };
}
