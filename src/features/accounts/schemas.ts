import Type, { type Static } from 'typebox';
import { Password } from '../../access/passwords.ts';
import { Email, JsonObject, Nullable, Time, Uuid } from '../../platform/http/schemas.ts';
import type { User } from './users.ts';

/** A user as they see themselves. */
export const Profile = Type.Object(
  {
    id: Uuid(),
    email: Nullable(Type.String()),
    confirmed_at: Nullable(Time),
    created_at: Time,
    app_metadata: Type.Object({ provider: Type.String() }),
    user_metadata: JsonObject,
  },
  { title: 'Profile' },
);

export function toProfile(user: User): Static<typeof Profile> {
  const { id, email, claimed_email, name, provider, confirmed_at, created_at } = user;
  return {
    id,
    email: email ?? claimed_email,
    confirmed_at,
    created_at,
    app_metadata: { provider },
    user_metadata: name ? { name } : {},
  };
}

export const Credentials = Type.Object({ email: Email, password: Password });

export const Token = Type.String({ minLength: 1, maxLength: 1000 });

export const Notice = Type.Object({ message: Type.String() });

export const RedirectPath = Type.String({ format: 'local-path', maxLength: 2000 });

export const Redirect = Type.Unsafe<undefined>({ type: 'null', description: 'A redirect' });

export const SignedIn = Type.Object({
  access_token: Type.String(),
  refresh_token: Type.String(),
  token_type: Type.String(),
  expires_in: Type.Integer(),
  user: Profile,
});
export type SignedIn = Static<typeof SignedIn>;
