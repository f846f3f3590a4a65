import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { projectActor } from '../support/actors.ts';
import { bearer, outcome } from '../support/client.ts';
import { ADMIN_TOKEN, testEnvironment } from '../support/keystead.ts';
import { serve } from '../support/processes.ts';

test('2,000 clients that each send most of a megabyte and stall leave memory bounded', {
  timeout: 180_000,
}, async () => {
  const { url, child } = await serve({ env: await testEnvironment({ KEYSTEAD_LOG_LEVEL: 'error' }) });
  const { api, databaseKey: key } = await projectActor(url, bearer(url, ADMIN_TOKEN), {});
  const body = Buffer.alloc(999_000, ' ');
  let [refused, closed] = [0, 0];
  for (let count = 0; count < 2000; count++) {
    const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => undefined);
    socket
      .on('data', (reply) => String(reply).startsWith('HTTP/1.1 503') && refused++)
      .on('close', () => closed++);
    socket.write(
      `POST ${api}/db/create HTTP/1.1\r\nHost: x\r\nX-API-Key: ${key.secret}\r\nContent-Length: 1000000\r\n\r\n`,
    );
    socket.write(body);
    if (count % 20 === 0) await sleep(20);
  }
  await expect.poll(() => refused, { timeout: 30_000 }).toBeGreaterThan(1500);
  await expect.poll(() => closed, { timeout: 120_000 }).toBe(2000);
  const peakMiB = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024;
  console.log(`${refused} were refused; the server's memory peaked at ${Math.round(peakMiB)} MiB`);
  expect(peakMiB).toBeLessThan(900);
  expect(outcome(await key.get('/api/access/self'))).toBe('200');
});
