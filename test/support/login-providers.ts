import { createHash, randomUUID } from 'node:crypto';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { loopbackServer } from './loopback.ts';

export const CLIENT = { client_id: 'the-client', client_secret: 'the-client-secret' };

/** Google's and GitHub's OAuth endpoints, with their documented habits. The caller closes it. */
export async function providerStandIn(otherRoutes = (_request) => undefined) {
  const { publicKey, privateKey } = await generateKeyPair('RS256');
  const [codes, sessions] = [new Map(), new Map()];

  /** The grant of a token request, if everything about it is right. A code works once. */
  function redeem(text) {
    const form = Object.fromEntries(new URLSearchParams(text));
    const grant = codes.get(form.code);
    codes.delete(form.code);
    const challenge = createHash('sha256')
      .update(form.code_verifier ?? '')
      .digest('base64url');
    const isRight =
      grant?.asked.code_challenge === challenge &&
      grant.asked.code_challenge_method === 'S256' &&
      grant.asked.redirect_uri === form.redirect_uri &&
      form.client_secret === CLIENT.client_secret;
    return isRight ? grant : undefined;
  }

  const routes = {
    '/oauth2/v3/certs': async () => ({ json: { keys: [{ ...(await exportJWK(publicKey)), kid: 'one' }] } }),
    async '/token'({ text }) {
      const grant = redeem(text);
      if (!grant) return { status: 400, json: { error: 'invalid_grant', error_description: 'Bad Request' } };
      const { tokens, ...person } = grant.person;
      const claims = {
        iss: 'accounts.google.com',
        aud: CLIENT.client_id,
        nonce: grant.asked.nonce,
        ...person,
      };
      const id_token = await new SignJWT(claims)
        .setProtectedHeader({ alg: 'RS256', kid: 'one' })
        .setExpirationTime('1h')
        .sign(privateKey);
      return {
        json: {
          access_token: randomUUID(),
          expires_in: 3599,
          token_type: 'Bearer',
          scope: grant.asked.scope,
          id_token,
          ...tokens,
        },
      };
    },
    '/login/oauth/access_token'({ text, headers }) {
      const [grant, access_token] = [redeem(text), randomUUID()];
      sessions.set(`Bearer ${access_token}`, grant?.person);
      const json = grant
        ? { access_token, scope: 'user:email', token_type: 'bearer' }
        : { error: 'bad_verification_code' };
      return headers.accept === 'application/json'
        ? { json }
        : { body: new URLSearchParams(json).toString() };
    },
    '/user': ({ headers }) => ({
      json: { id: sessions.get(headers.authorization).id, login: randomUUID(), email: null },
    }),
    '/user/emails': ({ headers }) => ({ json: sessions.get(headers.authorization).emails }),
  };

  const server = await loopbackServer(async (request) =>
    request.headers['user-agent']
      ? ((await otherRoutes(request)) ?? routes[request.path](request))
      : { status: 403, body: 'No User-Agent' },
  );
  const names = ['GOOGLE_ACCOUNTS', 'GOOGLE_OAUTH', 'GOOGLE_API', 'GITHUB', 'GITHUB_API'];
  return {
    ...server,
    settings: Object.fromEntries(names.map((name) => [`KEYSTEAD_${name}_URL`, server.url])),
    /** Plays a person who consents at `location`, and returns where their browser goes next. */
    consent(location, person) {
      const asked = Object.fromEntries(new URL(location).searchParams);
      const code = randomUUID();
      codes.set(code, { asked, person });
      return `${asked.redirect_uri}?${new URLSearchParams({ code, state: asked.state, iss: 'https://github.com/login/oauth' })}`;
    },
  };
}
