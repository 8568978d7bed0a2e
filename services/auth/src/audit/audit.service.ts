import {
  type AuditEvent,
  type AuditQuery,
  type AuditRecord,
  notices,
  type Page,
  type Person,
} from '@jobdeck/contracts';
import { currentTraceId, Notices } from '@jobdeck/platform';
import { numberCursor, pageOf } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { requireAdministrator } from '../users/refusals.js';
import { AuditRepository } from './audit.repository.js';

@Injectable()
export class AuditService {
  constructor(
    private readonly database: DataSource,
    private readonly events: AuditRepository,
    private readonly notices: Notices,
  ) {}

  record(event: Pick<AuditEvent, 'kind' | 'user' | 'detail'> & Partial<AuditEvent>): Promise<void> {
    return this.events.add([{ address: null, traceId: currentTraceId(), ...event }]);
  }

  recordAll(events: AuditEvent[]): Promise<void> {
    return this.events.add(events);
  }

  /** Makes a change of rights: together with its record or not at all, and then tells all who cache rights. */
  async change<Result>(
    { user }: Pick<Person, 'user'>,
    detail: string,
    work: (transaction: EntityManager) => Promise<Result>,
  ): Promise<Result> {
    const event = { kind: 'change' as const, user, detail, address: null, traceId: currentTraceId() };
    const result = await this.database.transaction(async (transaction) => {
      await this.events.add([event], transaction);
      return work(transaction);
    });
    await this.notices.sendNow(notices.rightsChanged);
    return result;
  }

  async search(caller: Person, query: AuditQuery): Promise<Page<AuditRecord>> {
    requireAdministrator(caller, 'read the audit log');
    const records = await this.events.search(query, numberCursor(query.cursor), query.limit + 1);
    return pageOf(
      records,
      query.limit,
      ({ id }) => String(id),
      (record) => record,
    );
  }
}
