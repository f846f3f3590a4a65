import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { projectActor } from './actors.ts';
import { bearer, ok, uploadForm } from './client.ts';
import { ADMIN_TOKEN } from './keystead.ts';

const IMPORT_SIZE = 40;

function bibliography(batch) {
  return Array.from(
    { length: IMPORT_SIZE },
    (_, index) => `@misc{b${batch}-${index}, title = {${batch}}}`,
  ).join('\n');
}

/** Writes rows, files, imports and revocations without pause, and remembers what the server acknowledged. */
export async function startWriters(url) {
  const operator = bearer(url, ADMIN_TOKEN);
  const project = await projectActor(url, operator, {});
  const vault = await (await project.user()).vault();
  const { api, admin, databaseKey, schema } = project;
  await project.table('counts', { n: 'integer' });
  await ok(databaseKey.post(`${api}/storage/buckets`, { name: 'files' }));
  const upload = (key, text) => databaseKey.post(`${api}/storage/upload`, uploadForm('files', key, text));
  await ok(upload('latest', 'text 0'));

  const acknowledged = { rows: [], files: [], imports: [], revoked: [] };
  const unexpected = [];
  const sent = async (pending) => {
    const reply = await pending;
    if (reply.status >= 300 && reply.status !== 503) unexpected.push(reply.text);
    return ok(reply);
  };
  const writes = {
    rows: (n) => sent(project.db('create', { table: 'counts', data: { n } })).then(() => n),
    // The overwrite leaves a file to be cleaned up.
    files: (n) =>
      Promise.all([sent(upload(`file-${n}`, `text ${n}`)), sent(upload('latest', `text ${n}`))]).then(
        () => n,
      ),
    imports: (n) => sent(vault.key.post(`${vault.path}/import/bibtex`, bibliography(n))).then(() => n),
    async revoked() {
      const { data, secret } = await sent(
        operator.post(`${admin}/keys`, { label: 'brief', scopes: ['db:read'] }),
      );
      await sent(operator.post(`${admin}/keys/${data.id}/revoke`));
      return secret;
    },
  };
  let isStopped = false;
  const running = Object.entries(writes).map(async ([kind, write]) => {
    for (let n = 1; !isStopped; n++) {
      await write(n).then(
        (what) => acknowledged[kind].push(what),
        () => sleep(30),
      );
      await sleep(kind === 'rows' ? 2 : 40);
    }
  });
  const counts = () => Object.values(acknowledged).map(({ length }) => length);

  return {
    /** Resolves when each kind of write has succeeded once more. */
    async progress() {
      const before = counts();
      await expect
        .poll(() => counts().every((count, index) => count > before[index]), { timeout: 60_000 })
        .toBe(true);
    },
    snapshot: () => structuredClone(acknowledged),
    async stop() {
      isStopped = true;
      await Promise.all(running);
      expect(unexpected).toEqual([]);
    },
    /** Checks that the server at `otherUrl` has all of `wanted`, and no half of an import. */
    async verify(otherUrl, sql, wanted = acknowledged) {
      const stored = new Set((await sql(`select n from ${schema}.counts`)).map(({ n }) => n));
      expect(wanted.rows.filter((n) => !stored.has(n))).toEqual([]);
      const batches = await sql('select title::int, count(*)::int from keystead.vault_items group by 1');
      expect(batches.filter(({ count }) => count !== IMPORT_SIZE)).toEqual([]);
      expect(batches.map(({ title }) => title)).toEqual(expect.arrayContaining(wanted.imports));
      const download = async (key) =>
        (await bearer(otherUrl, databaseKey.secret).get(`${api}/storage/object/files/${key}`)).text;
      for (const n of wanted.files) expect(await download(`file-${n}`)).toBe(`text ${n}`);
      expect(Number((await download('latest')).slice(5))).toBeGreaterThanOrEqual(wanted.files.at(-1));
      for (const secret of wanted.revoked) {
        expect((await bearer(otherUrl, secret).get('/api/access/self')).body.error.code).toBe(
          'revoked_api_key',
        );
      }
    },
  };
}
