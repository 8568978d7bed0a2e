import { notices } from '@jobdeck/contracts';
import { Chores, inTrace, Notices, tracer } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { jobIdOf } from '../jobs/job-id.js';
import type { JobRow } from '../jobs/job.entity.js';
import { JournalFollower } from '../journal/journal-follower.js';
import { JobMetrics } from '../monitoring/job-metrics.js';

/** Tells the trace, the spool and followers of a claim, once it is committed. */
@Injectable()
export class AttemptAnnouncer {
  constructor(
    private readonly follower: JournalFollower,
    private readonly notices: Notices,
    private readonly chores: Chores,
    private readonly metrics: JobMetrics,
  ) {}

  started(row: JobRow): void {
    const id = jobIdOf(row.number);
    inTrace(row.traceparent, () => {
      const attributes = {
        'jobdeck.service': 'scheduler',
        'jobdeck.job.id': id,
        'jobdeck.job.class': row.class,
      };
      tracer.startSpan('queue wait', { startTime: row.queuedAt, attributes }).end();
      this.chores.start('announce a start', this.follower.announce(row));
    });
    this.metrics.started(row);
  }

  waitsChanged(numbers: number[]): void {
    for (const number of numbers) this.notices.send(notices.jobChanged(jobIdOf(number)));
  }
}
