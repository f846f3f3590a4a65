import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../test/support/processes.ts';
import { parseSettings, readEnvironment } from './settings.ts';

test('no setting is required, and an empty one counts as unset', () => {
  expect(parseSettings({ PORT: '' })).toMatchObject({
    host: '127.0.0.1',
    port: 3000,
    auditRetentionDays: 90,
  });
});

test('all bad settings are reported at once, by name and not by value', () => {
  const bad = {
    PORT: '70000',
    KEYSTEAD_ADMIN_TOKEN: 'too-short',
    KEYSTEAD_TRUSTED_PROXIES: '10.0.0.0/33',
    KEYSTEAD_PUBLIC_URL: 'example.test',
    DATABASE_URL: 'mysql://root:hunter2@db/x',
  };
  for (const name of [...Object.keys(bad), 'KEYSTEAD_SECRET']) expect(() => parseSettings(bad)).toThrow(name);
  expect(() => parseSettings(bad)).not.toThrow(/too-short|hunter2/);
});

test('the environment wins over .env.local, which wins over .env, however they were saved', () => {
  const directory = temporaryDirectory();
  writeFileSync(join(directory, '.env'), '\uFEFFA=file\r\nB=file\r\nC=file\r\n');
  writeFileSync(join(directory, '.env.local'), Buffer.from('\uFEFFB=local\r\nC=local\r\n', 'utf16le'));
  expect(readEnvironment(directory, { C: 'real' })).toEqual({ A: 'file', B: 'local', C: 'real' });
});
