import { createHash } from 'node:crypto';
import { ok } from '../test/support/client.ts';
import type { Keystead } from './instance.ts';
import type { Call, Load } from './load.ts';

const KEYS_PER_USER = 1000;

function secretOf(number: number): string {
  return `sk_${createHash('sha256').update(String(number)).digest('hex')}`;
}

/** Stores users' keys with rate limits, numbered up to `to`. Through the API, a million would take hours. */
export async function storeKeys({ sql, project }: Keystead, from: number, to: number): Promise<void> {
  await sql(
    `with owners as (
       insert into keystead.users (project_id, name, confirmed_at)
       select $1, first, now() from generate_series($2::int, $3::int - 1, ${KEYS_PER_USER}) first
       returning id, name::int as first)
     insert into keystead.api_keys
            (project_id, user_id, format, prefix, hash, name, scopes, rate_limit, rate_window_seconds, created_at)
     select $1, id, 'project', 'sk_', sha256(convert_to('sk_' || encode(sha256(number::text::bytea), 'hex'), 'utf8')),
            'bench', '{vaults:read}', 1000000000, 60, now()
       from owners, generate_series(first, first + ${KEYS_PER_USER} - 1) number`,
    [project.id, from, to],
  );
  await sql('vacuum analyze keystead.api_keys, keystead.users');
}

/** A call with each of 1,000 keys, spread over the `stored`. */
export function selfCalls(stored: number): Call[] {
  return Array.from({ length: 1000 }, (_, index) => ({
    path: '/api/access/self',
    headers: { 'x-api-key': secretOf((index * stored) / 1000) },
  }));
}

/** Throws unless every answered request has its audit row. It waits for them, so the next load has the machine. */
export function audited({ sql, operator }: Keystead, load: Load): Load {
  return async (seconds) => {
    const since = new Date();
    const figures = await load(seconds);
    const { meta } = await ok(operator.get('/api/admin/audit?since=2999-01-01'));
    const [{ count }] = await sql('select count(*)::int from keystead.audit_log where created_at >= $1', [
      since,
    ]);
    if (meta.dropped_rows > 0 || count < figures.requests) {
      throw new Error(
        `${figures.requests} requests left ${count} audit rows; ${meta.dropped_rows} were dropped`,
      );
    }
    return figures;
  };
}
