import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../support/keystead.ts';
import { freePort } from '../support/loopback.ts';
import { embeddedSql, postgresPid, serve, temporaryDirectory } from '../support/processes.ts';
import { startWriters } from '../support/writers.ts';

const moments = fc.sample(fc.noBias(fc.nat(1000)), { numRuns: 20, seed: 7 });

test.for(['the server', 'PostgreSQL'])(
  'nothing acknowledged is lost to 20 kills of %s',
  { timeout: 600_000 },
  async (victim) => {
    const cwd = temporaryDirectory();
    const env = {
      PORT: String(await freePort()),
      KEYSTEAD_ADMIN_TOKEN: ADMIN_TOKEN,
      KEYSTEAD_LOG_LEVEL: 'warn',
    };
    let server = await serve({ cwd, env });
    const writers = await startWriters(server.url);
    for (const [round, moment] of moments.entries()) {
      await writers.progress();
      await sleep(moment);
      const pid = postgresPid(cwd);
      if (victim === 'the server') server.child.kill('SIGKILL');
      // Every other time the server takes PostgreSQL with it, as when a container is killed.
      if (victim === 'PostgreSQL' || round % 2) process.kill(pid, 'SIGKILL');
      if (victim === 'the server') server = await server.finished.then(() => serve({ cwd, env }));
      else
        await expect
          .poll(() =>
            Promise.resolve()
              .then(() => postgresPid(cwd))
              .catch(() => pid),
          )
          .not.toBe(pid);
    }
    await writers.progress();
    await writers.stop();
    await writers.verify(server.url, embeddedSql(cwd));
    expect((await server.stop()).code).toBe(0);
  },
);
