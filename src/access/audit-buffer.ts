import { sql } from 'kysely';
import { v7 as timeOrderedId } from 'uuid';
import { isDatabaseOutage } from '../platform/database/connection.ts';
import type { Platform } from '../platform/platform.ts';
import type { AuditRow } from './audit-log.ts';
import type { RequestFacts } from './request-facts.ts';

const FLUSH_INTERVAL_MS = 200;
const MAX_BUFFERED_ROWS = 50_000;

export type RequestRow = RequestFacts & Partial<AuditRow> & { created_at: Date; api_key_id: string };

interface Activity {
  key_id: string;
  total_requests: number;
  last_used_at: Date;
  last_used_ip: string | null;
}

class Batch {
  readonly rows: RequestRow[] = [];
  readonly activity = new Map<string, Activity>();

  get isEmpty(): boolean {
    return this.rows.length === 0 && this.activity.size === 0;
  }
}

/** Collects the audit rows and counters of requests, and writes them in batches, off the request path. */
export class AuditBuffer {
  /** Rows lost to a full buffer or a refused write since this process started. */
  droppedRows = 0;
  readonly #platform: Platform;
  readonly #capacity: number;
  readonly #timer: NodeJS.Timeout;
  #filling = new Batch();
  /** Taken for writing, and kept while the database is away. */
  #taken: Batch | undefined;
  #writing: Promise<void> | undefined;
  #reportedDrops = 0;

  constructor(platform: Platform, capacity: number = MAX_BUFFERED_ROWS) {
    this.#platform = platform;
    this.#capacity = capacity;
    this.#timer = setInterval(() => this.#write(), FLUSH_INTERVAL_MS).unref();
  }

  /** `wasAdmitted` says that the key passed its checks, which is what counts as using it. */
  add(row: RequestRow, wasAdmitted: boolean): void {
    const { rows, activity } = this.#filling;
    if (wasAdmitted) {
      activity.set(row.api_key_id, {
        key_id: row.api_key_id,
        total_requests: (activity.get(row.api_key_id)?.total_requests ?? 0) + 1,
        last_used_at: row.created_at,
        last_used_ip: row.ip_address,
      });
    }
    if (this.#platform.settings.auditDisabled) return;
    if (rows.length + (this.#taken?.rows.length ?? 0) >= this.#capacity) {
      this.droppedRows += 1;
      return;
    }
    row.id = timeOrderedId();
    rows.push(row);
  }

  /** Writes all that was added before the call, so that a reader sees this node's own requests. Never throws. */
  async flush(): Promise<void> {
    // The first pass may only join a write that had already begun, or repeat one that had failed.
    await this.#write();
    await this.#write();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.flush();
  }

  #write(): Promise<void> {
    this.#writing ??= this.#writeNextBatch().finally(() => {
      this.#writing = undefined;
    });
    return this.#writing;
  }

  async #writeNextBatch(): Promise<void> {
    const { log } = this.#platform;
    if (!this.#taken) {
      if (this.#filling.isEmpty) return;
      this.#taken = this.#filling;
      this.#filling = new Batch();
    }
    try {
      await this.#store(this.#taken);
    } catch (err) {
      if (isDatabaseOutage(err)) return;
      log.error({ err }, 'audit rows could not be written');
      this.droppedRows += this.#taken.rows.length;
    }
    this.#taken = undefined;
    if (this.droppedRows > this.#reportedDrops) {
      log.warn({ dropped: this.droppedRows - this.#reportedDrops }, 'audit rows were dropped');
      this.#reportedDrops = this.droppedRows;
    }
  }

  /** One statement, so one transaction. Counters are taken in key order, so nodes cannot deadlock. */
  async #store({ rows, activity }: Batch): Promise<void> {
    await sql`
      with logged as (
        insert into keystead.audit_log
        select * from json_populate_recordset(null::keystead.audit_log, ${JSON.stringify(rows)})
        on conflict do nothing
      )
      insert into keystead.key_activity as old
      select used.*
        from json_populate_recordset(null::keystead.key_activity, ${JSON.stringify([...activity.values()])}) used
        join keystead.api_keys on api_keys.id = used.key_id
       order by key_id
         for key share of api_keys skip locked
      on conflict (key_id) do update
        set total_requests = old.total_requests + excluded.total_requests,
            last_used_at = greatest(old.last_used_at, excluded.last_used_at),
            last_used_ip = case when excluded.last_used_at >= old.last_used_at
                                then excluded.last_used_ip else old.last_used_ip end`.execute(
      this.#platform.db,
    );
  }
}
