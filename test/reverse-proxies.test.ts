import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bearer, client, ok } from './support/client.ts';
import { keysteadForFile } from './support/keystead.ts';
import { freePort, loopbackServer } from './support/loopback.ts';
import { temporaryDirectory } from './support/processes.ts';
import { programFor, runServerProgram } from './support/programs.ts';

// Runs the files in examples/ as they are, but for the addresses and the project's id.

const keystead = await keysteadForFile({ KEYSTEAD_TRUSTED_PROXIES: '127.0.0.1' });
const project = await keystead.project();
await ok(keystead.operator.post(`${project.admin}/scopes`, { name: 'orders:read' }));

const proxies = {
  nginx: {
    example: 'examples/nginx/keystead-gate.conf',
    complete: (example) => `
      daemon off; pid nginx.pid; error_log stderr; events {}
      http {
        access_log off;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`).join(' ')}
        ${example}
      }`,
    args: (directory, file) => ['-e', 'stderr', '-p', directory, '-c', file],
  },
  caddy: {
    example: 'examples/caddy/Caddyfile',
    complete: (example) => `{\n admin off\n}\n${example}`,
    args: (_directory, file) => ['run', '--adapter', 'caddyfile', '--config', file],
  },
};

test.for(Object.keys(proxies))('%s guards an API with the example configuration', async (name, context) => {
  const { example, complete, args } = proxies[name];
  const program = programFor(context, name);
  const [api, port, directory] = [await loopbackServer(), await freePort(), temporaryDirectory()];
  onTestFinished(() => api.close());
  const file = join(directory, 'proxy.conf');
  const configured = readFileSync(example, 'utf8')
    .replace(
      /:(8080|8081|3000)\b/g,
      (_, given) => `:${{ 8080: port, 8081: api.port, 3000: new URL(keystead.url).port }[given]}`,
    )
    .replace('YOUR_PROJECT_ID', project.id);
  writeFileSync(file, complete(configured));
  await runServerProgram(program, args(directory, file), port, { env: { HOME: directory } });

  const proxy = `http://127.0.0.1:${port}`;
  const status = async (key, path = '/orders/7', headers = {}) =>
    (await bearer(proxy, key.secret).get(path, headers)).status;
  const key = await project.key({ scopes: ['orders:read'], rate_limit: { limit: 1, window_seconds: 600 } });
  const elsewhere = await project.key({ scopes: ['orders:read'], ip_allowlist: ['203.0.113.9'] });
  const other = await keystead.project();

  expect((await client(proxy).get('/orders/7')).status).toBe(401);
  expect(await status(project.authKey)).toBe(403);
  expect(await status(elsewhere, '/orders/7', { 'x-forwarded-for': '203.0.113.9' })).toBe(403);
  expect(await status(other.authKey, `/orders/7?project=${other.id}&scope=auth:signin`)).toBe(401);
  expect(api.requests).toEqual([]);

  const forged = { 'x-keystead-owner-id': 'somebody-else' };
  expect((await bearer(proxy, key.secret).post('/orders/7?page=2', { note: 'hi' }, forged)).status).toBe(200);
  expect(api.requests).toMatchObject([
    { text: '{"note":"hi"}', headers: { 'x-keystead-key-id': key.id, 'x-keystead-owner-id': project.id } },
  ]);
  expect(api.requests[0].headers).not.toHaveProperty('authorization');

  const limited = await bearer(proxy, key.secret).get('/orders/7');
  expect(limited.status).toBe(429);
  expect(Number(limited.headers['retry-after'])).toBeGreaterThan(0);
  const { data } = await ok(keystead.operator.get(`${project.admin}/audit?api_key_id=${key.id}`));
  expect(data.map(({ details }) => details.forwarded)).toEqual(['GET /orders/7', 'POST /orders/7']);
});
