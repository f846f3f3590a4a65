import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import { AppError } from '../platform/errors.ts';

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

/** Counts events by name, in fixed windows that start with the first event. */
export class Limiter {
  // Limits differ from key to key, so the store only counts and we compare.
  readonly #counters = new RateLimiterMemory({ points: Number.MAX_SAFE_INTEGER, duration: 1 });

  /** Counts one event. Counting and reading are one step, so parallel callers cannot overshoot. */
  async count(name: string, { limit, windowSeconds }: RateLimit): Promise<Quota> {
    return toQuota(limit, await this.#counters.consume(name, 1, { customDuration: windowSeconds }));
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
    await this.#counters.delete(name);
  }
}
