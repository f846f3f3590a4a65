import { Logger, parseCronItems, type Runner, type RunnerOptions, run, type TaskList } from 'graphile-worker';
import type pg from 'pg';
import { createPool } from './database/connection.ts';
import type { Log } from './log.ts';

const SCHEMA = 'keystead_jobs';

/** Background work. It may run more than once, so it must be safe to repeat. */
export interface Job {
  name: string;
  /** A cron expression. Each tick runs on one node only. */
  schedule?: string;
  /** `stopping` fires at shutdown; long jobs should end early then. */
  run(payload: unknown, stopping: AbortSignal): Promise<void>;
}

export interface JobRunner {
  stop(): Promise<void>;
}

/** The queue migrates its own schema as it starts, which two nodes must not do at once. */
async function runInTurn(pool: pg.Pool, options: RunnerOptions): Promise<Runner> {
  const turn = await pool.connect();
  try {
    await turn.query(`begin; select pg_advisory_xact_lock(hashtext('keystead.jobs'))`);
    return await run({ ...options, pgPool: pool });
  } finally {
    turn.release(true);
  }
}

export async function startJobs(connection: pg.PoolConfig, log: Log, jobs: Job[]): Promise<JobRunner> {
  const stopping = new AbortController();
  const taskList: TaskList = {};
  for (const job of jobs) taskList[job.name] = (payload) => job.run(payload, stopping.signal);

  // The queue has its own connections, so that it and requests cannot starve each other.
  const pool = createPool({ ...connection, max: 4 }, log);
  const runner = await runInTurn(pool, {
    schema: SCHEMA,
    concurrency: 4,
    noHandleSignals: true,
    taskList,
    parsedCronItems: parseCronItems(
      jobs.flatMap(({ name, schedule }) =>
        // The backfill runs a tick that fell while the server was off.
        schedule
          ? [{ task: name, match: schedule, options: { backfillPeriod: 3_600_000, maxAttempts: 3 } }]
          : [],
      ),
    ),
    logger: new Logger(() => (level, message) => {
      log[level === 'error' ? 'warn' : 'debug']({ source: 'jobs' }, message);
    }),
  }).catch(async (error: unknown) => {
    await pool.end();
    throw error;
  });

  return {
    async stop() {
      stopping.abort();
      await runner.stop();
      await pool.end();
    },
  };
}
