import { setTimeout as sleep } from 'node:timers/promises';
import { type Selectable, sql } from 'kysely';
import type { Database, Tables } from '../platform/database/connection.ts';
import { fetchPage, type Page, type PageRequest } from '../platform/database/pages.ts';
import type { Job } from '../platform/jobs.ts';
import type { Platform } from '../platform/platform.ts';

declare module '../platform/database/connection.ts' {
  interface Tables {
    audit_log: {
      created_at: Date;
      id: string;
      project_id: string | null;
      api_key_id: string | null;
      owner_user_id: string | null;
      vault_id: string | null;
      request_id: string;
      response_status: number | null;
      duration_ms: number | null;
      method: string;
      path: string;
      ip_address: string | null;
      user_agent: string | null;
      error_code: string | null;
      action: string | null;
      actor: string | null;
      entity_type: string | null;
      entity_id: string | null;
      details: Record<string, unknown> | null;
    };
  }
}

const PRUNE_BATCH_ROWS = 5000;
const DAY_MS = 86_400_000;

export type AuditRow = Selectable<Tables['audit_log']>;

type MatchedColumn = 'project_id' | 'owner_user_id' | 'api_key_id' | 'vault_id' | 'entity_id' | 'action';

export interface AuditFilter {
  match: { [Column in MatchedColumn]?: string | undefined } & { response_status?: number | undefined };
  since?: Date | undefined;
  until?: Date | undefined;
}

/** Newest first. Both ends of the time range are included. */
export function readAudit(db: Database, filter: AuditFilter, page: PageRequest): Promise<Page<AuditRow>> {
  let query = db
    .selectFrom('audit_log')
    .selectAll()
    .where((eb) => eb.and(filter.match));
  if (filter.since) query = query.where('created_at', '>=', filter.since);
  if (filter.until) query = query.where('created_at', '<=', filter.until);
  return fetchPage(query.orderBy('created_at', 'desc').orderBy('id', 'desc'), page);
}

/** Deletes rows past their retention in short transactions, so that no lock is held for long. */
export function auditPruning({ db, settings, clock }: Platform): Job {
  return {
    name: 'prune_audit_log',
    schedule: '7 * * * *',
    async run(_payload, stopping) {
      if (settings.auditRetentionDays === 0) return;
      const cutoff = new Date(clock().getTime() - settings.auditRetentionDays * DAY_MS);
      while (!stopping.aborted) {
        const { numAffectedRows } = await sql`
          delete from keystead.audit_log
           where ctid = any(array(
             select ctid from keystead.audit_log
              where created_at < ${cutoff}
              order by created_at
              limit ${PRUNE_BATCH_ROWS}))`.execute(db);
        if (Number(numAffectedRows) < PRUNE_BATCH_ROWS) return;
        await sleep(20);
      }
    },
  };
}
