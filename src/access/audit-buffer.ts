import { sql } from 'kysely';
import { v7 as timeOrderedId } from 'uuid';
import { isDatabaseOutage } from '../platform/database/connection.ts';
import type { Platform } from '../platform/platform.ts';
import type { AuditRow } from './audit-log.ts';
import { UsageCounts } from './key-usage.ts';
import type { RequestFacts } from './request-facts.ts';

const FLUSH_INTERVAL_MS = 200;
const MAX_BUFFERED_ROWS = 50_000;
/** Whoever holds a revoked key can still send it. Past this, its refusals are only counted. */
const MAX_REFUSAL_ROWS_PER_KEY_AND_HOUR = 5000;

export type RequestRow = RequestFacts & Partial<AuditRow> & { created_at: Date; api_key_id: string };

class Batch {
  readonly rows: RequestRow[] = [];
  readonly usage = new UsageCounts();

  get isEmpty(): boolean {
    return this.rows.length === 0 && this.usage.isEmpty;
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
  #refusals = { hour: 0, byKey: new Map<string, number>() };

  constructor(platform: Platform, capacity: number = MAX_BUFFERED_ROWS) {
    this.#platform = platform;
    this.#capacity = capacity;
    this.#timer = setInterval(() => this.#write(), FLUSH_INTERVAL_MS).unref();
  }

  /** `wasAdmitted` says that the key passed its checks, which is what counts as using it. */
  add(row: RequestRow, wasAdmitted: boolean): void {
    const { rows, usage } = this.#filling;
    usage.count(row, wasAdmitted);
    if (this.#platform.settings.auditDisabled || (!wasAdmitted && this.#isRefusalFlood(row))) return;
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

  #isRefusalFlood({ api_key_id, created_at }: RequestRow): boolean {
    const hour = Math.floor(created_at.getTime() / 3_600_000);
    if (hour > this.#refusals.hour) this.#refusals = { hour, byKey: new Map() };
    const count = (this.#refusals.byKey.get(api_key_id) ?? 0) + 1;
    this.#refusals.byKey.set(api_key_id, count);
    return count > MAX_REFUSAL_ROWS_PER_KEY_AND_HOUR;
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

  /** One statement, so one transaction. */
  async #store({ rows, usage }: Batch): Promise<void> {
    await sql`
      with logged as (
        insert into keystead.audit_log
        select * from json_populate_recordset(null::keystead.audit_log, ${JSON.stringify(rows)})
        on conflict do nothing
      )
      ${usage.toStatement()}`.execute(this.#platform.db);
  }
}
