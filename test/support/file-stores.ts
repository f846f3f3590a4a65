import { existsSync, mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import S3rver from 's3rver';
import { afterAll, inject } from 'vitest';
import { keysteadForFile } from './keystead.ts';

export const BACKENDS = ['disk', 's3'];

/** An S3-compatible server on loopback, for all tests of a file. It does not check signatures. */
export async function s3ForFile() {
  const directory = mkdtempSync(join(inject('scratch'), 's3-'));
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory,
    configureBuckets: [{ name: 'files' }],
  });
  const { port } = await server.run();
  afterAll(() => {
    server.httpServer.closeAllConnections();
    return server.close();
  });
  const settings = {
    S3_ENDPOINT: `http://127.0.0.1:${port}`,
    S3_BUCKET: 'files',
    S3_ACCESS_KEY_ID: 'S3RVER',
    S3_SECRET_ACCESS_KEY: 'S3RVER',
  };
  return { settings, directory: join(directory, 'files') };
}

/** An instance on one of the back ends, which can also say what that really holds. */
export async function keysteadOn(backend, overrides = {}) {
  const s3 = backend === 's3' ? await s3ForFile() : undefined;
  const keystead = await keysteadForFile({ ...s3?.settings, ...overrides });
  const root = s3?.directory ?? join(keystead.environment.KEYSTEAD_DATA_DIR, 'files');
  return {
    ...keystead,
    /** The names of the stored files. */
    storedFiles: () =>
      (existsSync(root) ? readdirSync(root, { recursive: true }) : [])
        .flatMap(
          (path) => /^(blobs\/..\/[\w-]{36}|staging\/[\w.-]+?)(\._S3rver_object)?$/.exec(path)?.[1] ?? [],
        )
        .filter((name) => !name.includes('_S3rver'))
        .sort(),
    referencedFiles: async () =>
      (await keystead.sql('select name from keystead.blobs where ref_count > 0'))
        .map(({ name }) => name)
        .sort(),
  };
}
