import { randomInt } from 'node:crypto';
import { afterAll, describe, expect, test } from 'vitest';
import { newEmail, PASSWORD } from '../../../../test/support/actors.ts';
import { cookiesOf, inParallel, ok, outcome, tally } from '../../../../test/support/client.ts';
import { keysteadForFile } from '../../../../test/support/keystead.ts';
import { CLIENT, providerStandIn } from '../../../../test/support/login-providers.ts';

const providers = await providerStandIn();
afterAll(() => providers.close());
const keystead = await keysteadForFile({ ...providers.settings, KEYSTEAD_TRUSTED_PROXIES: '127.0.0.1' });
const { operator, stranger } = keystead;
const APP = 'https://app.example.test';
const project = await keystead.project({ url: APP });
for (const name of ['google', 'github']) await ok(operator.put(`${project.admin}/providers/${name}`, CLIENT));

const people = {
  google: (email, verified = true, id = randomInt(1e9)) => ({
    sub: String(id),
    email,
    email_verified: String(verified),
    hd: 'example.test',
  }),
  github: (email, verified = true, id = randomInt(1e9)) => ({
    id,
    emails: [
      { email: newEmail(), primary: false, verified: true },
      { email, primary: true, verified },
    ],
  }),
};

/** A browser at an address of its own, up to the moment when the provider sends it back. */
async function begin(provider, person) {
  const started = await stranger.get(`${project.api}/auth/${provider}?redirect_to=/dashboard`);
  const browser = {
    ...cookiesOf(started),
    'x-forwarded-for': `2001:db8:${randomInt(9999)}:${randomInt(9999)}::1`,
  };
  return { started, browser, callback: providers.consent(started.headers.location, person) };
}

async function finish({ callback, browser }) {
  const [target, fragment] = (await stranger.get(callback, browser)).headers.location.split('#');
  expect(target).toBe(`${APP}/dashboard`);
  return Object.fromEntries(new URLSearchParams(fragment));
}

async function signIn(provider, person) {
  const { access_token, error } = await finish(await begin(provider, person));
  return error ?? ok(keystead.as(access_token).get(`${project.api}/user`));
}

describe.each(['google', 'github'])('login with %s', (provider) => {
  const person = people[provider];

  test('makes a confirmed user without a password, and hands the tokens over in the fragment', async () => {
    const email = newEmail();
    const fragment = await finish(await begin(provider, person(email.toUpperCase())));
    expect(fragment).toEqual({
      access_token: expect.any(String),
      refresh_token: expect.any(String),
      token_type: 'bearer',
      expires_in: '900',
      provider,
    });
    const { user } = await ok(stranger.post(`${project.api}/refresh`, fragment));
    expect(user).toMatchObject({ email, confirmed_at: expect.any(String), app_metadata: { provider } });
    await ok(project.authKey.post(`${project.api}/recover`, { email }));
    expect(await project.mailTo(email)).toEqual([]);
    await expect(project.login(email)).rejects.toThrow('invalid_credentials');
  });

  test('knows a person by their id, in parallel and after their address changed', async () => {
    const [email, id] = [newEmail(), randomInt(1e9)];
    const users = await inParallel(4, () => signIn(provider, person(email, true, id)));
    users.push(await signIn(provider, person(newEmail(), false, id)));
    expect(new Set(users.map((user) => user.id))).toEqual(new Set([expect.any(String)]));
  });

  test('links to an account by a verified address only, and not past a ban', async () => {
    const user = await project.user();
    expect(await signIn(provider, person(user.email, false))).toBe('email_not_verified');
    expect((await signIn(provider, person(user.email))).id).toBe(user.id);
    expect((await project.login(user.email)).id).toBe(user.id);
    await ok(operator.patch(`${project.admin}/users/${user.id}`, { banned: true }));
    expect(await signIn(provider, person(user.email))).toBe('user_banned');
  });

  test('wipes the password of whoever registered the address without confirming it', async () => {
    const { user } = await ok(
      project.authKey.post(`${project.api}/register`, { email: newEmail(), password: PASSWORD }),
    );
    expect((await signIn(provider, person(user.email))).id).toBe(user.id);
    await expect(project.login(user.email)).rejects.toThrow('invalid_credentials');
  });

  test("refuses a code that is used again, or that came from another sign-in's consent", async () => {
    const [mine, theirs] = [
      await begin(provider, person(newEmail())),
      await begin(provider, person(newEmail())),
    ];
    const swapped = mine.callback.replace(/code=[^&]+/, /code=[^&]+/.exec(theirs.callback)[0]);
    expect((await finish({ ...mine, callback: swapped })).error).toBe('provider_error');
    expect((await finish(mine)).provider).toBe(provider);
    expect((await finish(mine)).error).toBe('provider_error');
  });
});

test('Google links to an existing account only where it runs the mailbox', async () => {
  const [custom, gmail] = [
    await project.user(),
    await project.user({ email: `test-${randomInt(1e9)}@gmail.com` }),
  ];
  expect(await signIn('google', { ...people.google(custom.email), hd: undefined })).toBe('conflict');
  expect(
    (
      await signIn('google', {
        ...people.google(gmail.email),
        hd: undefined,
        iss: 'https://accounts.google.com',
      })
    ).id,
  ).toBe(gmail.id);
});

test.each([{ aud: 'another-client' }, { nonce: 'another' }, { iss: 'https://else.test' }])(
  "Google's ID token with %j is refused",
  async (claims) => {
    expect(await signIn('google', { ...people.google(newEmail()), ...claims })).toBe('provider_error');
  },
);

test('the state works only in the browser that began, for its project, for 15 minutes', async () => {
  const [{ callback, browser }, elsewhere] = [
    await begin('github', people.github(newEmail())),
    await begin('github', {}),
  ];
  const refusals = [
    await stranger.get(callback),
    await stranger.get(callback, elsewhere.browser),
    await stranger.get(callback.replace(project.id, (await keystead.project()).id), browser),
    await stranger.get(callback.replace('state=e', 'state=f'), browser),
  ];
  keystead.travel(901);
  expect(tally([...refusals, await stranger.get(callback, browser)])).toEqual({ '400 invalid_state': 5 });
});

test('a person who cancels is sent back to the app with the reason', async () => {
  const { callback, browser } = await begin('google', {});
  expect(
    await finish({ callback: callback.replace(/code=[^&]+/, 'error=access_denied'), browser }),
  ).toMatchObject({ error: 'access_denied' });
});

test('an address gets 20 callbacks in 15 minutes', async () => {
  const replies = await inParallel(25, () =>
    stranger.get(`${project.api}/auth/callback?state=x`, { 'x-forwarded-for': '203.0.113.9' }),
  );
  expect(tally(replies)).toEqual({ '400 invalid_state': 20, '429 rate_limit_exceeded': 5 });
});

test('a sign-in starts only with a provider that is set up, and a path on the own site', async () => {
  const own = await keystead.project();
  const saved = await operator.put(`${own.admin}/providers/github`, CLIENT);
  expect(saved.body).toMatchObject({
    data: [{ provider: 'github' }],
    meta: { callback_url: `${keystead.url}${own.api}/auth/callback` },
  });
  expect(saved.text).not.toContain(CLIENT.client_secret);
  const start = async (tail) => outcome(await stranger.get(`${own.api}/auth/${tail}`));
  expect([
    await start('github'),
    await start('google'),
    await start('gitlab'),
    await start('github?redirect_to=//else.test'),
  ]).toEqual(['302', '400 provider_not_configured', '400 invalid_query', '400 invalid_query']);
  await ok(operator.delete(`${own.admin}/providers/github`));
  expect(await start('github')).toBe('400 provider_not_configured');
});

test("a sign-in that began in the console ends there, with the console's cookie and no token", async () => {
  const email = newEmail();
  const started = await stranger.get(`/api/console/projects/${project.id}/auth/github?redirect_to=/vaults`);
  const callback = providers.consent(started.headers.location, people.github(email));
  const finished = await stranger.get(callback, cookiesOf(started));
  expect(finished.headers.location).toBe(`${keystead.url}/p/${project.id}/vaults`);
  expect((await stranger.get('/api/console/session', cookiesOf(finished))).body.data.user.email).toBe(email);
});
