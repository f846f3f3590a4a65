import Type from 'typebox';
import { transact } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { annotate } from '../../access/key-trail.ts';
import { Password } from '../../access/passwords.ts';
import { key, keyOf, memberOf, signedIn } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { Email } from '../../platform/http/schemas.ts';
import { ProjectPath } from '../projects/index.ts';
import { authenticate, startLogin } from './logins.ts';
import { Profile, toProfile } from './profile.ts';
import { readUser } from './users.ts';

const tags = ['Accounts'];

const Login = Type.Object({
  access_token: Type.String(),
  refresh_token: Type.String(),
  token_type: Type.String(),
  expires_in: Type.Integer(),
  user: Profile,
});

export function loginRoutes(app: App, engine: Engine): void {
  app.post('/api/v1/:projectId/login', {
    config: { access: key('auth:signin') },
    schema: {
      operationId: 'login',
      tags,
      summary: 'Trade an email address and a password for tokens',
      params: ProjectPath,
      body: Type.Object({ email: Email, password: Password }),
      response: { 200: Login },
    },
    async handler(request) {
      const user = await authenticate(
        engine,
        keyOf(request).projectId,
        request.body.email,
        request.body.password,
      );
      const tokens = await transact(engine, request, (change) => startLogin(change, user));
      annotate(request, {
        owner_user_id: user.id,
        action: 'user.login',
        entity_type: 'user',
        entity_id: user.id,
      });
      return { ...tokens, user: toProfile(user) };
    },
  });

  app.get('/api/v1/:projectId/user', {
    config: { access: signedIn() },
    schema: {
      operationId: 'getProfile',
      tags,
      summary: 'Read the signed-in user',
      params: ProjectPath,
      response: { 200: Profile },
    },
    async handler(request) {
      const { projectId, userId } = memberOf(request);
      return toProfile(await readUser(engine.db, projectId, userId));
    },
  });
}
