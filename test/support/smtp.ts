import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

/** A real SMTP server on loopback, until the test ends. It answers mail with the codes in `refusals` first. */
export async function smtpServer(refusals = []) {
  const received = [];
  const server = new SMTPServer({
    closeTimeout: 1,
    logger: false,
    onAuth: ({ username, password }, _session, done) =>
      password === 'smtp password' ? done(null, { user: username }) : done(new Error('Wrong password')),
    async onData(stream, { envelope, secure }, done) {
      const mail = await PostalMime.parse(await buffer(stream));
      const responseCode = refusals.shift();
      if (responseCode) return done(Object.assign(new Error('Not now'), { responseCode }));
      received.push({ ...mail, secure, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const { port } = server.server.address();
  return {
    received,
    settings: {
      host: '127.0.0.1',
      port,
      user: 'mailer',
      password: 'smtp password',
      from: 'app@example.test',
    },
  };
}
