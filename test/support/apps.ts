import * as oauth from 'openid-client';
import { ok } from './client.ts';

export const REDIRECT_URI = 'https://app.example.test/back';

/** Registers an app, and returns it with the `config` that openid-client has discovered. */
export async function registerApp({ url, operator }, project, fields = {}, method = undefined) {
  const body = {
    name: 'Citation helper',
    redirect_uris: [REDIRECT_URI],
    scopes: ['vaults:read', 'vaults:write'],
    ...fields,
  };
  const { data } = await ok(operator.post(`${project.admin}/apps`, body));
  const options = { algorithm: 'oauth2', execute: [oauth.allowInsecureRequests] };
  return {
    ...data,
    config: await oauth.discovery(
      new URL(url),
      data.id,
      data.secret ?? undefined,
      method?.(data.secret),
      options,
    ),
  };
}

/** `url` is where the app sends the browser, and `finish` takes the address at which it comes back. */
export async function beginAuthorization({ config, redirect_uris }, parameters = {}) {
  const [verifier, state] = [oauth.randomPKCECodeVerifier(), oauth.randomState()];
  const url = oauth.buildAuthorizationUrl(config, {
    redirect_uri: redirect_uris[0],
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    state,
    ...parameters,
  });
  const finish = (back) =>
    oauth.authorizationCodeGrant(config, new URL(back), { pkceCodeVerifier: verifier, expectedState: state });
  return { url: url.href, verifier, finish };
}
