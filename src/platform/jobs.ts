import { Logger, parseCronItems, type Runner, type RunnerOptions, run, type TaskList } from 'graphile-worker';
import { sql } from 'kysely';
import type pg from 'pg';
import { createPool, type Database } from './database/connection.ts';
import type { Platform } from './platform.ts';

const WORKERS = 24;
const SWEEP_INTERVAL_MS = 5000;

/** Background work. It may run more than once, so it must be safe to repeat. */
export interface Job<Payload = unknown> {
  name: string;
  /** A cron expression. Each tick runs on one node only. */
  schedule?: string;
  /** A run that has not ended after this long is taken to have died with its process, and starts again. */
  leaseSeconds: number;
  /** `stopping` fires at shutdown; long jobs should end early then. */
  run(payload: Payload, context: { stopping: AbortSignal; isLastAttempt: boolean }): Promise<void>;
}

interface EnqueueOptions {
  /** The jobs of one queue run one at a time, so that they take up one worker at most. */
  queue?: string;
  delaySeconds?: number;
  /** A job that throws runs again after e, e², e³… seconds. */
  maxAttempts?: number;
}

/** Given a transaction, the job exists if and only if that commits. */
export async function enqueue(
  db: Database,
  name: string,
  payload: object,
  options: EnqueueOptions = {},
): Promise<void> {
  const { queue = null, delaySeconds = 0, maxAttempts = 8 } = options;
  await sql`
    select from keystead_jobs.add_job(
      ${name}, ${JSON.stringify(payload)}, queue_name => ${queue}, max_attempts => ${maxAttempts},
      run_at => clock_timestamp() + make_interval(secs => ${delaySeconds}))`.execute(db);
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

/** By itself, the queue would keep a dead process's jobs locked for four hours. */
async function freeAbandonedJobs(pool: pg.Pool, jobs: Job[], deadBefore: Date | null): Promise<void> {
  await pool.query(
    `select keystead_jobs.force_unlock_workers(array_agg(locked_by))
       from keystead_jobs.jobs
       join unnest($1::text[], $2::int[]) lease (task_identifier, seconds) using (task_identifier)
      where locked_at < greatest(now() - make_interval(secs => seconds), $3)
     having count(*) > 0`,
    [jobs.map(({ name }) => name), jobs.map(({ leaseSeconds }) => leaseSeconds), deadBefore],
  );
}

/** Returns how to stop them. */
export async function startJobs(
  { connection, log, settings }: Platform,
  jobs: Job[],
): Promise<() => Promise<void>> {
  // An embedded database has one server, so whatever was locked before this start is abandoned.
  const deadBefore = settings.databaseUrl ? null : new Date();
  const stopping = new AbortController();
  const taskList: TaskList = {};
  for (const job of jobs) {
    taskList[job.name] = (payload, { job: { attempts, max_attempts } }) =>
      job.run(payload, { stopping: stopping.signal, isLastAttempt: attempts >= max_attempts });
  }

  // The queue has its own connections, so that it and requests cannot starve each other.
  const pool = createPool({ ...connection, max: 4 }, log);
  const runner = await runInTurn(pool, {
    schema: 'keystead_jobs',
    concurrency: WORKERS,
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

  const sweep = (): Promise<void> =>
    freeAbandonedJobs(pool, jobs, deadBefore).catch((err: unknown) => log.debug({ err }, 'job sweep failed'));
  await sweep();
  const timer = setInterval(sweep, SWEEP_INTERVAL_MS);
  return async () => {
    clearInterval(timer);
    stopping.abort();
    await runner.stop();
    await pool.end();
  };
}
