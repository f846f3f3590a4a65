import type { FastifyRequest } from 'fastify';
import Type from 'typebox';
import { transact } from '../../../access/actions.ts';
import type { Engine } from '../../../access/engine.ts';
import type { RateLimit } from '../../../access/limiter.ts';
import { addressOf } from '../../../access/request-facts.ts';
import { anyone } from '../../../access/rules.ts';
import { networkOf } from '../../../platform/addresses.ts';
import { AppError, refuse } from '../../../platform/errors.ts';
import type { App } from '../../../platform/http/app.ts';
import { OneOf } from '../../../platform/http/schemas.ts';
import { ProjectPath, projectInPath } from '../../projects/index.ts';
import { startLogin } from '../logins.ts';
import { Redirect, RedirectPath, SignedIn } from '../schemas.ts';
import { SocialFlow } from './flow.ts';
import { userFor } from './linking.ts';
import { PROVIDER_NAMES } from './providers.ts';

const CALLBACKS_PER_ADDRESS: RateLimit = { limit: 20, windowSeconds: 900 };

const tags = ['Accounts'];
const config = { access: anyone(projectInPath) };

export const ProviderPath = Type.Object({ ...ProjectPath.properties, provider: OneOf(PROVIDER_NAMES) });

const Answer = Type.Object({
  state: Type.String({ maxLength: 8000 }),
  code: Type.Optional(Type.String({ maxLength: 4000 })),
  error: Type.Optional(Type.String()),
});

/** The fragment never leaves the browser, so neither servers nor their logs see the tokens. */
function withFragment(target: string, fields: Record<string, string>): string {
  const url = new URL(target);
  url.hash = new URLSearchParams(fields).toString();
  return url.href;
}

export function socialLoginRoutes(app: App, engine: Engine): void {
  const flow = new SocialFlow(engine);

  app.get('/api/v1/:projectId/auth/:provider', {
    config,
    schema: {
      operationId: 'beginSocialLogin',
      tags,
      summary: 'Send the browser to Google or GitHub',
      params: ProviderPath,
      querystring: Type.Object({ redirect_to: Type.Optional(RedirectPath) }),
      response: { 302: Redirect },
    },
    async handler(request, reply) {
      const errand = { provider: request.params.provider, redirectTo: request.query.redirect_to ?? '' };
      return reply.redirect(await flow.begin(reply, projectInPath.of(request).id, errand));
    },
  });

  app.get('/api/v1/:projectId/auth/callback', {
    config,
    schema: {
      operationId: 'finishSocialLogin',
      tags,
      summary: 'Where the provider sends the browser back to',
      params: ProjectPath,
      querystring: Answer,
      response: { 200: SignedIn, 302: Redirect },
    },
    onRequest: (request: FastifyRequest) =>
      engine.limiter.admit(
        `oauth:${networkOf(addressOf(request))}`,
        CALLBACKS_PER_ADDRESS,
        'Too many sign-ins from this address',
      ),
    async handler(request, reply) {
      const [project, { state, code, error }] = [projectInPath.of(request), request.query];
      const grant = await flow.resume(request, project.id, state);
      const { provider, redirectTo } = grant.errand;
      try {
        if (!code) refuse(error === 'access_denied' ? error : 'provider_error');
        const person = await flow.identify(project.id, grant, code);
        const signedIn = await transact(engine, request, async (change) =>
          startLogin(change, await userFor(change, project, provider, person), provider),
        );
        if (!project.url) return signedIn;
        const { user, expires_in, ...tokens } = signedIn;
        return reply.redirect(
          withFragment(project.url + redirectTo, { ...tokens, expires_in: String(expires_in), provider }),
        );
      } catch (failure) {
        if (!(failure instanceof AppError && project.url)) throw failure;
        return reply.redirect(
          withFragment(project.url + redirectTo, { error: failure.code, error_description: failure.message }),
        );
      }
    },
  });
}
