import Type, { type Static } from 'typebox';
import { JsonObject, Nullable, Time, Uuid } from '../../platform/http/schemas.ts';
import type { User } from './users.ts';

/** A user as they see themselves. */
export const Profile = Type.Object({
  id: Uuid(),
  email: Nullable(Type.String()),
  confirmed_at: Nullable(Time),
  created_at: Time,
  app_metadata: Type.Object({ provider: Type.String() }),
  user_metadata: JsonObject,
});

export function toProfile({ id, email, name, confirmed_at, created_at }: User): Static<typeof Profile> {
  return {
    id,
    email,
    confirmed_at,
    created_at,
    app_metadata: { provider: 'email' },
    user_metadata: name ? { name } : {},
  };
}
