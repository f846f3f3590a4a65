import { text } from 'node:stream/consumers';
import { transact } from '../access/actions.ts';
import { openEngine } from '../access/engine.ts';
import { generatePassword } from '../access/passwords.ts';
import { saveOperator } from '../features/operators/index.ts';
import { SetupError } from '../platform/errors.ts';
import { isEmail } from '../platform/http/formats.ts';
import { withTeardown } from '../platform/teardown.ts';
import { loadEnvironment } from './environment.ts';

/** Works whether or not the server is running. */
export async function operator(email: string, options: { passwordStdin?: boolean }): Promise<void> {
  if (!isEmail(email)) throw new SetupError('The operator must be named by an email address.');
  const environment = loadEnvironment();
  const password = options.passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : generatePassword();

  await withTeardown(async (teardown) => {
    const engine = await openEngine(
      { ...environment, role: 'command', notify: console.error, reactions: [] },
      teardown,
    );
    const passwordHash = await engine.passwords.hash(password);
    const saved = await transact(engine, 'keystead operator', (change) =>
      saveOperator(change, email, passwordHash),
    );
    console.log(saved.isNew ? `Created the operator ${saved.email}` : `Reset the password of ${saved.email}`);
    if (!options.passwordStdin) console.log(`Password: ${password}`);
    await teardown.run();
  });
}
