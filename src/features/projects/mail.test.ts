import { expect, test } from 'vitest';
import { newEmail, PASSWORD } from '../../../test/support/actors.ts';
import { ok, outcome } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';
import { smtpServer } from '../../../test/support/smtp.ts';

const keystead = await keysteadForFile();
const { operator } = keystead;

async function register(project) {
  const email = newEmail();
  await ok(
    project.authKey.post(
      `${project.api}/register`,
      { email, password: PASSWORD },
      { 'x-forwarded-host': 'else.test' },
    ),
  );
  return email;
}

test('mail waits in the outbox until SMTP is set, then goes out with a link that works', async () => {
  const [project, smtp] = [
    await keystead.project({ name: 'Études\r\nBcc: spy@example.test' }),
    await smtpServer(),
  ];
  const email = await register(project);
  const [{ status, token }] = await project.mailTo(email);
  expect(status).toBe('held');
  expect(await (await keystead.project()).mailTo(email)).toEqual([]);

  const saved = await operator.patch(project.admin, { smtp: smtp.settings });
  expect(saved.body.data.smtp).toMatchObject({ user: 'mailer', has_password: true });
  const [{ dump }] = await keystead.sql(`select schema_to_xml('keystead', true, false, '')::text as dump`);
  for (const secret of [token, smtp.settings.password])
    expect(dump + saved.text + keystead.logs).not.toContain(secret);

  await expect.poll(() => smtp.received).toHaveLength(1);
  expect(smtp.received[0]).toMatchObject({
    secure: true,
    recipients: [email],
    from: { address: 'app@example.test' },
    subject: 'Confirm your email address for Études Bcc: spy@example.test',
  });
  const [link] = /^http.*/m.exec(smtp.received[0].text);
  expect(link).toBe(`${keystead.url}${project.api}/verify?token=${token}`);
  await expect
    .poll(() => keystead.sql('select from keystead.mail where project_id = $1', [project.id]))
    .toEqual([]);
});

test('mail that is refused for now is tried again; refused for good, it stays with the reason', async () => {
  const [project, smtp] = [await keystead.project(), await smtpServer([550, 451])];
  await ok(operator.patch(project.admin, { smtp: smtp.settings }));
  const [refused, delayed] = [await register(project), await register(project)];
  await expect
    .poll(() => project.mailTo(delayed))
    .toMatchObject([{ status: 'queued', error: expect.stringContaining('451') }]);
  await expect
    .poll(() => keystead.hurryJobs().then(() => smtp.received))
    .toMatchObject([{ recipients: [delayed] }]);
  expect(await project.mailTo(refused)).toMatchObject([
    { status: 'failed', error: expect.stringContaining('550') },
  ]);
});

test("a test mail gives the server's answer, and a stored password does not follow to another host", async () => {
  const [project, smtp] = [await keystead.project(), await smtpServer()];
  const send = async (settings) => {
    await ok(operator.patch(project.admin, { smtp: settings }));
    return operator.post(`${project.admin}/smtp/test`, { to: 'ops@example.test' });
  };
  expect((await send({ ...smtp.settings, password: 'wrong' })).body.error).toMatchObject({
    code: 'smtp_error',
    message: expect.stringContaining('Wrong password'),
  });
  expect(outcome(await send(smtp.settings))).toBe('200');
  expect(outcome(await send({ ...smtp.settings, password: undefined }))).toBe('200');
  expect(smtp.received).toHaveLength(2);
  const moved = await ok(
    operator.patch(project.admin, { smtp: { ...smtp.settings, host: 'else.test', password: undefined } }),
  );
  expect(moved.data.smtp.has_password).toBe(false);
  expect(outcome(await send(null))).toBe('400 invalid_request');
});
