import { RateLimiterMemory, RateLimiterRedis, type RateLimiterRes } from 'rate-limiter-flexible';
import { deriveKey } from '../platform/crypto.ts';
import { AppError } from '../platform/errors.ts';
import type { Platform } from '../platform/platform.ts';

export interface RateLimit {
  limit: number;
  windowSeconds: number;
}

export interface Quota {
  limit: number;
  remaining: number;
  resetSeconds: number;
  isExceeded: boolean;
}

function toQuota(limit: number, counted: RateLimiterRes | null): Quota {
  const used = counted?.consumedPoints ?? 0;
  return {
    limit,
    remaining: Math.max(limit - used, 0),
    resetSeconds: Math.max(Math.ceil((counted?.msBeforeNext ?? 0) / 1000), 1),
    isExceeded: used > limit,
  };
}

export function tooManyRequests({ resetSeconds }: Quota, what: string): AppError {
  return new AppError('rate_limit_exceeded', `${what}; try again in ${resetSeconds} s`, {
    retryAfterSeconds: resetSeconds,
  });
}

/** Limits differ from key to key, so the stores only count and we compare. */
const COUNTING = { points: Number.MAX_SAFE_INTEGER, duration: 1 };
const WARNING_INTERVAL_MS = 60_000;

/** Counts events by name, in fixed windows that start with the first event: in Redis if it is there, else here. */
export class Limiter {
  /** How many events were counted here because Redis failed. */
  fallbacks = 0;
  readonly #local = new RateLimiterMemory(COUNTING);
  readonly #shared: RateLimiterRedis | undefined;
  readonly #log: Platform['log'];
  #warnedAt = 0;

  constructor({ redis, keyring, log }: Pick<Platform, 'redis' | 'keyring' | 'log'>) {
    this.#log = log;
    // Instances that share a Redis keep apart.
    const keyPrefix = `keystead:${deriveKey(keyring.signing, 'limits').toString('hex', 0, 4)}`;
    this.#shared = redis && new RateLimiterRedis({ ...COUNTING, storeClient: redis, keyPrefix });
  }

  /** Counts one event. Counting and reading are one step, so parallel callers cannot overshoot. */
  async count(name: string, { limit, windowSeconds }: RateLimit): Promise<Quota> {
    const options = { customDuration: windowSeconds };
    // Counted here in any case, so that losing Redis does not hand everybody a fresh allowance.
    const local = await this.#local.consume(name, 1, options);
    const shared =
      this.#shared && (await this.#shared.consume(name, 1, options).catch((err) => this.#fallBack(err)));
    return toQuota(limit, shared ?? local);
  }

  #fallBack(err: unknown): undefined {
    this.fallbacks += 1;
    if (Date.now() - this.#warnedAt < WARNING_INTERVAL_MS) return;
    this.#warnedAt = Date.now();
    this.#log.warn({ err }, 'Redis failed, so this node counts rate limits by itself');
  }

  /** As `count`, in windows that start when the clock's do, such as on the hour. */
  async countByClock(name: string, { limit, windowSeconds }: RateLimit, now: Date): Promise<Quota> {
    const seconds = Math.floor(now.getTime() / 1000);
    const quota = await this.count(`${name}:${Math.floor(seconds / windowSeconds)}`, {
      limit,
      windowSeconds,
    });
    return { ...quota, resetSeconds: windowSeconds - (seconds % windowSeconds) };
  }

  /** Counts one event, and refuses it past the limit. `what` starts the refusal's message. */
  async admit(name: string, rateLimit: RateLimit, what: string): Promise<void> {
    const quota = await this.count(name, rateLimit);
    if (quota.isExceeded) throw tooManyRequests(quota, what);
  }

  async reset(name: string): Promise<void> {
    await this.#local.delete(name);
    await this.#shared?.delete(name).catch((err) => this.#fallBack(err));
  }
}
