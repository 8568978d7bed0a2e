import { setTimeout as sleep } from 'node:timers/promises';
import {
  ACCESS_REFUSED,
  type CommittedEntry,
  journalMessages,
  notices,
  type OutputOf,
  resultOf,
  spoolMessages,
} from '@jobdeck/contracts';
import { stepsAfter } from '@jobdeck/feedback';
import { Audit, Bus, Log, Notices, ServiceCredential, Settings } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Tickets } from '../dispatch/tickets.js';
import { jobIdOf } from '../jobs/job-id.js';
import { toDescription } from '../jobs/job-view.js';
import type { JobRow } from '../jobs/job.entity.js';
import { JobsRepository, type JobWithText } from '../jobs/jobs.repository.js';
import { JobMetrics } from '../monitoring/job-metrics.js';
import { InternalReader } from '../submission/internal-reader.js';
import { WebhooksService } from '../webhooks/webhooks.service.js';

/** How long the news of a start waits for that of a step: a part of the time in the queue, which grows with the load. */
const START_NEWS = { leastMs: 200, mostMs: 1000, partOfWait: 0.25 };

/**
 * The only way in which a step's result or a job's end reaches the scheduler and the spool. It can be
 * repeated, and run by several replicas at once. The spool comes first, so an ended job has all its output.
 */
@Injectable()
export class JournalFollower {
  /** The jobs that have just started here, and have not committed a step yet. */
  private readonly unannounced = new Set<number>();

  constructor(
    private readonly bus: Bus,
    private readonly credential: ServiceCredential,
    private readonly jobs: JobsRepository,
    private readonly internalReader: InternalReader,
    private readonly tickets: Tickets,
    private readonly webhooks: WebhooksService,
    private readonly notices: Notices,
    private readonly audit: Audit,
    private readonly metrics: JobMetrics,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  async catchUp(number: number): Promise<void> {
    for (;;) {
      const row = await this.jobs.findWithText(number);
      if (row === null || row.state === 'ended') return;
      const entries = await this.readNewEntries(row);
      if (entries.length === 0) return;
      const { mayHaveDiagnostics } = await this.tellSpool(row, entries);
      row.spoolHasDiagnostics ||= mayHaveDiagnostics;
      // If another replica got there first, it may have had fewer entries: look again.
      if (await this.apply(row, entries)) return;
      await this.retractIfPurged(row);
    }
  }

  /** Tells followers and the spool of a start, or of a new attempt. A job that commits a step at once says so with that. */
  async announce({ number, attempt, queuedAt }: JobRow): Promise<void> {
    if (attempt === 1) {
      this.unannounced.add(number);
      const { leastMs, mostMs, partOfWait } = START_NEWS;
      await sleep(Math.min(mostMs, Math.max(leastMs, (Date.now() - queuedAt.getTime()) * partOfWait)));
      if (!this.unannounced.delete(number)) return;
    }
    const row = await this.jobs.findWithText(number);
    // Another replica may have heard of the step.
    if (!row || (attempt === 1 && row.recorded > 0)) return;
    this.notices.send(notices.jobChanged(jobIdOf(number)));
    await this.tellSpool(row, []);
    await this.retractIfPurged(row);
  }

  /** A description that reaches the spool after its job's purge would open the job there again. */
  private async retractIfPurged({ number, converted }: JobWithText): Promise<void> {
    if (!converted || (await this.jobs.find(number))) return;
    await this.bus.call(spoolMessages.forget, await this.credential.get(), { id: jobIdOf(number) });
  }

  private async tellSpool(
    row: JobWithText,
    entries: CommittedEntry[],
  ): Promise<OutputOf<typeof spoolMessages.record>> {
    return this.bus.call(spoolMessages.record, await this.credential.get(), {
      id: jobIdOf(row.number),
      attempt: row.attempt,
      class: row.class,
      startedAt: row.startedAt?.toISOString() ?? null,
      entries,
      ...(row.converted && { description: toDescription(row, row.converted, this.settings.site) }),
    });
  }

  private async readNewEntries(row: JobRow): Promise<CommittedEntry[]> {
    const range = { id: jobIdOf(row.number), after: row.recorded };
    const entries = await this.bus.call(journalMessages.read, await this.credential.get(), range);
    for (const committed of entries) {
      if (committed.entry.kind === 'step')
        committed.entry = await this.internalReader.submitFrom(row, committed.entry);
    }
    return entries;
  }

  private async apply(row: JobRow, entries: CommittedEntry[]): Promise<boolean> {
    const last = entries.at(-1)?.entry;
    const end = last?.kind === 'end' ? last : null;
    const advanced: JobRow = {
      ...row,
      steps: entries.reduce((steps, { entry }) => stepsAfter(steps, entry), row.steps),
      recorded: row.recorded + entries.length,
      ...(end && { state: 'ended', outcome: end.outcome, endedAt: new Date(end.endedAt) }),
    };
    const update = (transaction?: EntityManager): Promise<boolean> =>
      this.jobs.advance(row.recorded, advanced, transaction);
    const applied = await (end ? this.webhooks.withNews(advanced, update) : update());
    if (!applied) return false;
    this.unannounced.delete(row.number);
    for (const { entry } of entries) this.metrics.recorded(row, entry);
    const job = jobIdOf(row.number);
    this.notices.send(notices.jobChanged(job));
    for (const { id, message } of entries.flatMap(({ entry }) => entry.diagnostics))
      if (id === ACCESS_REFUSED) this.audit.record('refusal', row.owner, `${job}: ${message}`);
    if (end) {
      this.log.info('Job ended', { job, result: resultOf(end.outcome).result });
      this.tickets.postIfJobsWait();
    }
    return true;
  }
}
