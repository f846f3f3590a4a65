// Usage: npm run bench:growth [-- memory keys audit]

import { setTimeout as sleep } from 'node:timers/promises';
import { type Teardown, withTeardown } from '../src/platform/teardown.ts';
import { ok } from '../test/support/client.ts';
import { latencies, rounded } from './figures.ts';
import { type Postgres, startKeystead, startPostgres } from './instance.ts';
import { audited, selfCalls, storeKeys } from './keys.ts';
import { compare, type Load, loadOf } from './load.ts';

const AUDITED_KEYS = 10;

async function memory(teardown: Teardown, postgres: Postgres): Promise<void> {
  const keystead = await startKeystead(teardown, postgres);
  await storeKeys(keystead, 0, 1000);
  await sleep(5000);
  const sizes: Record<string, number> = { idle: rounded(keystead.residentMiB()) };
  const load = audited(keystead, loadOf(postgres.directory, keystead.url, selfCalls(1000)));
  for (let minute = 1; minute <= 5; minute++) {
    await load(60);
    sizes[`minute ${minute}`] = rounded(keystead.residentMiB());
  }
  console.log('Resident MiB, idle and then under key checks');
  console.table(sizes);
}

async function keys(teardown: Teardown, postgres: Postgres): Promise<void> {
  const loads: Record<string, Load> = {};
  for (const stored of [100_000, 1_000_000]) {
    const keystead = await startKeystead(teardown, postgres);
    await storeKeys(keystead, 0, stored);
    loads[`${stored} keys`] = audited(keystead, loadOf(postgres.directory, keystead.url, selfCalls(stored)));
  }
  console.table(await compare(loads, 3, 8));
}

async function audit(teardown: Teardown, postgres: Postgres): Promise<void> {
  const { project, sql } = await startKeystead(teardown, postgres);
  const user = await project.user();
  const ids: string[] = [];
  while (ids.length < AUDITED_KEYS) ids.push((await user.key()).id);
  const results: Record<string, object> = {};
  let stored = 0;
  for (const rows of [1_000_000, 10_000_000]) {
    await sql(
      `insert into keystead.audit_log (created_at, id, project_id, api_key_id, owner_user_id, request_id, method, path, response_status)
       select now() - interval '1 day' + make_interval(secs => n / 1000.0), id, $1, ($2::uuid[])[1 + n % ${AUDITED_KEYS}], $3, id, 'GET', '/api/v1/vaults', 200
         from (select n, lpad(to_hex(n), 32, '0')::uuid as id from generate_series($4::int + 1, $5::int) n) numbered`,
      [project.id, ids, user.id, stored, rows],
    );
    stored = rows;
    await sql('vacuum analyze keystead.audit_log');
    // Filling the table may outlast an access token.
    const reader = await project.login(user.email);
    results[`${rows} rows`] = await latencies(200, (index) =>
      ok(reader.get(`/api/v1/audit?api_key_id=${ids[index % AUDITED_KEYS]}`)),
    );
  }
  console.log("A key's newest page, in ms");
  console.table(results);
}

const wanted = process.argv.slice(2);
for (const [name, measure] of Object.entries({ memory, keys, audit })) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  await withTeardown(async (teardown) => {
    await measure(teardown, await startPostgres(teardown));
    await teardown.run();
  });
}
