import { setTimeout as sleep } from 'node:timers/promises';
import { type AuditEvent, auditMessages } from '@jobdeck/contracts';
import { Injectable } from '@nestjs/common';
import { Bus } from '../bus/bus.js';
import { Chores } from '../lifecycle/chores.js';
import { throughOutage } from '../lifecycle/retry.js';
import { currentTraceId, inTrace } from '../telemetry/tracing.js';

const PATIENCE_SECONDS = 10;
/** Submissions come by the thousand, and their jobs are on record anyway. So they wait this long for others. */
const GATHERING_MS = 200;

/** Sends events to the audit log. Nobody waits for that, and an event that cannot be sent goes to the service's log. */
@Injectable()
export class Audit {
  private readonly gathered: AuditEvent[] = [];

  constructor(
    private readonly bus: Bus,
    private readonly chores: Chores,
  ) {}

  record(kind: AuditEvent['kind'], user: string | null, detail: string, address: string | null = null): void {
    this.gathered.push({ kind, user, detail, address, traceId: currentTraceId() });
    if (kind !== 'submission') return void this.send();
    if (this.gathered.length === 1)
      this.chores.start(
        'gather audit events',
        sleep(GATHERING_MS).then(() => this.send()),
      );
  }

  /** Never rejects. */
  private async send(): Promise<void> {
    const events = this.gathered.splice(0);
    if (events.length === 0) return;
    const call = (): Promise<unknown> =>
      this.bus.call(auditMessages.record, null, events, { timeoutSeconds: PATIENCE_SECONDS });
    const sent = inTrace(undefined, () => throughOutage(call, { seconds: PATIENCE_SECONDS }));
    for (const { kind, user, detail } of events)
      this.chores.start(`audit the ${kind} of ${user}: ${detail}`, sent);
    await sent.catch(() => undefined);
  }
}
