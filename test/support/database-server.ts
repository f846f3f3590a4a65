import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEmbeddedDatabase } from '../../src/platform/embedded/index.ts';
import { createLog } from '../../src/platform/log.ts';
import { parseSettings } from '../../src/platform/settings.ts';
import { Teardown } from '../../src/platform/teardown.ts';

/** One PostgreSQL server for the whole run. Each test instance gets a database of its own in it. */
export default async function startDatabaseServer(project) {
  const directory = mkdtempSync(join(tmpdir(), 'keystead-test-'));
  chmodSync(directory, 0o711);
  const teardown = new Teardown();
  teardown.add(() => rmSync(directory, { recursive: true, force: true }));
  const settings = parseSettings({ KEYSTEAD_DATA_DIR: directory });
  const { connection } = await openEmbeddedDatabase(
    { settings, log: createLog('silent'), notify() {}, role: 'server' },
    teardown,
  );
  project.provide('scratch', directory);
  project.provide('postgres', { host: connection.host, password: connection.password });
  return () => teardown.run();
}
