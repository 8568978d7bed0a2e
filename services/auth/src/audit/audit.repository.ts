import type { AuditEvent, AuditQuery, AuditRecord } from '@jobdeck/contracts';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';

const MAX_DETAIL_LENGTH = 2000;

@Injectable()
export class AuditRepository {
  constructor(private readonly database: DataSource) {}

  async add(events: AuditEvent[], transaction: EntityManager = this.database.manager): Promise<void> {
    await transaction.query(
      `INSERT INTO audit (kind, user_id, detail, address, trace_id)
       SELECT * FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::text[])`,
      [
        events.map(({ kind }) => kind),
        events.map(({ user }) => user),
        // A detail can quote a stranger, who must not be able to forge a line of an export.
        events.map(({ detail }) => detail.slice(0, MAX_DETAIL_LENGTH).replace(/\p{Cc}/gu, '\uFFFD')),
        events.map(({ address }) => address),
        events.map(({ traceId }) => traceId),
      ],
    );
  }

  /** Newest first. */
  async search(query: AuditQuery, before: number | null, count: number): Promise<AuditRecord[]> {
    const { user, kind, text, since, until } = query;
    const [from, to] = [since, until].map((moment) => moment && new Date(moment));
    const rows = await this.database.query<(Omit<AuditRecord, 'at'> & { at: Date })[]>(
      `SELECT id, at, kind, user_id AS "user", detail, address, trace_id AS "traceId" FROM audit
       WHERE ($1::bigint IS NULL OR id < $1) AND ($2::text IS NULL OR user_id = $2)
         AND ($3::text IS NULL OR kind = $3) AND ($4::text IS NULL OR strpos(lower(detail), lower($4)) > 0)
         AND ($5::timestamptz IS NULL OR at >= $5) AND ($6::timestamptz IS NULL OR at < $6)
       ORDER BY id DESC LIMIT $7`,
      [before, user, kind, text, from, to, count],
    );
    return rows.map((row) => ({ ...row, at: row.at.toISOString() }));
  }
}
