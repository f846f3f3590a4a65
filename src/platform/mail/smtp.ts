import { isInRanges, normalizeAddress } from '../addresses.ts';

export interface Smtp {
  host: string;
  port: number;
  /** TLS from the first byte, as on port 465. Otherwise STARTTLS. */
  secure: boolean;
  user: string | null;
  password: string | null;
  from: string;
}

export interface Message {
  to: string;
  subject: string;
  text: string;
}

const TIMEOUT_MS = 15_000;

function isLoopback(host: string): boolean {
  const address = normalizeAddress(host);
  return host === 'localhost' || (address !== null && isInRanges(address, ['127.0.0.0/8', '::1/128']));
}

/** Sends plain text. Outside this machine, the certificate is checked and a password needs TLS. */
export async function sendBySmtp(
  smtp: Smtp,
  senderName: string,
  { to, subject, text }: Message,
): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const { host, port, secure, user, password } = smtp;
  const transport = createTransport({
    host,
    port,
    secure,
    auth: user ? { user, pass: password ?? '' } : undefined,
    requireTLS: user !== null && !isLoopback(host),
    tls: { rejectUnauthorized: !isLoopback(host) },
    dnsTimeout: TIMEOUT_MS,
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
  });
  // Addresses go as objects, so that nothing in them is parsed as a list.
  await transport.sendMail({
    from: { name: senderName, address: smtp.from },
    to: { name: '', address: to },
    subject,
    text,
  });
}
