import { hash, verify } from '@node-rs/bcrypt';
import pLimit from 'p-limit';
import Type from 'typebox';
import { randomHex } from '../platform/crypto.ts';
import { AppError, invalidField } from '../platform/errors.ts';
import type { Limiter, RateLimit } from './limiter.ts';

const MIN_CHARACTERS = 8;
/** bcrypt reads no further, so a longer password would be accepted with any ending. */
const MAX_BYTES = 72;
/** Half of libuv's threads, which files and name lookups need too. */
const HASHES_AT_A_TIME = 2;
const MAX_WAITING_HASHES = 100;
const FAILED_LOGINS: RateLimit = { limit: 10, windowSeconds: 900 };

export const Password = Type.String({
  description: `At least ${MIN_CHARACTERS} characters, and at most ${MAX_BYTES} bytes of UTF-8`,
});

/** Addresses match whatever their case and the spaces around them. */
export function normalizeEmail(email: string): string {
  return email.trim().normalize('NFC').toLowerCase();
}

export function generatePassword(): string {
  return randomHex(12);
}

function checkLength(password: string, field: string): void {
  if (Buffer.byteLength(password) > MAX_BYTES) {
    throw invalidField(field, `must be at most ${MAX_BYTES} bytes long, because bcrypt ignores the rest`);
  }
}

/** Hashes and checks the passwords of users and operators, in libuv's thread pool. */
export class Passwords {
  readonly #cost: number;
  readonly #limiter: Limiter;
  readonly #inTurn = pLimit(HASHES_AT_A_TIME);
  readonly #attempts = new Map<string, Promise<unknown>>();

  constructor(cost: number, limiter: Limiter) {
    this.#cost = cost;
    this.#limiter = limiter;
  }

  async hash(password: string, field: string = 'password'): Promise<string> {
    if ([...password].length < MIN_CHARACTERS) {
      throw invalidField(field, `must be at least ${MIN_CHARACTERS} characters long`);
    }
    checkLength(password, field);
    return this.#compute(() => hash(password, this.#cost));
  }

  #compute<T>(work: () => Promise<T>): Promise<T> {
    if (this.#inTurn.pendingCount < MAX_WAITING_HASHES) return this.#inTurn(work);
    throw new AppError('overloaded', undefined, { retryAfterSeconds: 5 });
  }

  /**
   * Throws unless the password is right. `account` names what is being guessed at, whether or not it exists.
   * Attempts on one account take turns, so parallel guesses cannot outrun the throttle and parallel
   * right passwords do not trip it.
   */
  async check(account: string, password: string, stored: string | null | undefined): Promise<void> {
    checkLength(password, 'password');
    const run = (): Promise<void> => this.#attempt(account, password, stored);
    const attempt = this.#attempts.get(account)?.then(run, run) ?? run();
    this.#attempts.set(account, attempt);
    try {
      await attempt;
    } finally {
      if (this.#attempts.get(account) === attempt) this.#attempts.delete(account);
    }
  }

  forgiveFailures(account: string): Promise<void> {
    return this.#limiter.reset(`login:${account}`);
  }

  async #attempt(account: string, password: string, stored: string | null | undefined): Promise<void> {
    await this.#limiter.admit(`login:${account}`, FAILED_LOGINS, 'Too many failed logins for this account');
    // Hashing costs what comparing does, so an unknown account takes as long as a wrong password.
    const isRight = await this.#compute(() =>
      stored ? verify(password, stored) : hash(password, this.#cost).then(() => false),
    );
    if (!isRight) throw new AppError('invalid_credentials');
    await this.forgiveFailures(account);
  }
}
