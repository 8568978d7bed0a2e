import {
  type Diagnostic,
  endEntry,
  type JobOutcome,
  journalMessages,
  messageOf,
  notices,
  spoolMessages,
} from '@jobdeck/contracts';
import { Bus, isOutage, Log, Notices, ServiceCredential } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { jobIdOf } from '../jobs/job-id.js';
import type { JobRow } from '../jobs/job.entity.js';
import { JobsRepository } from '../jobs/jobs.repository.js';
import { JournalFollower } from './journal-follower.js';

/**
 * Carries out the decision stored in a `closing` or `purging` row. The decision stands even if another
 * service is down just now, so that is no error: the sweep tries again.
 */
@Injectable()
export class JobCloser {
  constructor(
    private readonly bus: Bus,
    private readonly credential: ServiceCredential,
    private readonly follower: JournalFollower,
    private readonly jobs: JobsRepository,
    private readonly notices: Notices,
    private readonly log: Log,
  ) {}

  async close({ number, owner, outcome }: JobRow): Promise<void> {
    if (outcome === null) return;
    await this.unlessOutage(number, async (id) => {
      await this.bus.call(journalMessages.close, await this.credential.get(), {
        id,
        owner,
        entry: endEntry(outcome, { diagnostics: diagnosticsOf(outcome) }),
      });
      await this.follower.catchUp(number);
    });
  }

  async purge({ number }: JobRow): Promise<void> {
    await this.unlessOutage(number, async (id) => {
      const credential = await this.credential.get();
      await this.bus.call(spoolMessages.forget, credential, { id });
      await this.bus.call(journalMessages.forget, credential, { id });
      await this.jobs.remove(number);
      this.notices.send(notices.jobChanged(id));
    });
  }

  private async unlessOutage(number: number, work: (id: string) => Promise<void>): Promise<void> {
    const job = jobIdOf(number);
    try {
      await work(job);
    } catch (error) {
      if (!isOutage(error)) throw error;
      this.log.warn('Left a job for the next sweep', { job, reason: messageOf(error) });
    }
  }
}

function diagnosticsOf(outcome: JobOutcome): Diagnostic[] {
  if (outcome.kind !== 'system-failure') return [];
  return [
    {
      id: 'JDK9002E',
      severity: 'error',
      message: `Jobdeck could not run the job to its end: ${outcome.reason}`,
      remedy:
        "The steps that show a result took effect. Give the operator the job's trace id, then restart the job.",
      file: null,
      line: null,
      column: null,
      step: null,
    },
  ];
}
