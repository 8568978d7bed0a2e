import { setTimeout as sleep } from 'node:timers/promises';
import { poolOf, poolsOf } from '@jobdeck/contracts';
import { Chores, inTrace, Settings, WorkQueue } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import type { JobRow } from '../jobs/job.entity.js';
import { classesOf } from './pool-classes.js';
import { type ClassCount, hasLongLine, QueueRepository } from './queue.repository.js';

/** Behind a long line, the tickets of claims are enough for this time. */
const LONG_LINE_MS = 500;

/** Wakes a runner in each pool that has work. Nobody waits for it, since the sweep makes up for a ticket that is lost. */
@Injectable()
export class Tickets {
  private readonly poolsWithLongLines = new Set<string>();

  constructor(
    private readonly workQueue: WorkQueue,
    private readonly queue: QueueRepository,
    private readonly chores: Chores,
    private readonly settings: Settings,
  ) {}

  post(jobs: Pick<JobRow, 'class'>[]): void {
    for (const pool of this.poolsOf(jobs)) if (!this.poolsWithLongLines.has(pool)) this.postIn(pool);
  }

  /** Each claim that succeeds brings on the next. Behind a long line, one that used up no ticket need not. */
  postAfterClaim(backlog: ClassCount[], hadTicket: boolean): void {
    const wanting = hadTicket ? backlog : backlog.filter((count) => !hasLongLine(count));
    for (const pool of this.poolsOf(wanting)) this.postIn(pool);
    for (const pool of this.poolsOf(backlog.filter(hasLongLine))) {
      if (this.poolsWithLongLines.has(pool)) continue;
      this.poolsWithLongLines.add(pool);
      this.chores.start('wake a runner', this.lookAgainLater(pool));
    }
  }

  postIfJobsWait(): void {
    for (const pool of poolsOf(this.settings.site))
      if (!this.poolsWithLongLines.has(pool)) this.chores.start('wake a runner', this.postIfJobsWaitIn(pool));
  }

  private async lookAgainLater(pool: string): Promise<void> {
    await sleep(LONG_LINE_MS);
    this.poolsWithLongLines.delete(pool);
    await this.postIfJobsWaitIn(pool);
  }

  private postIfJobsWaitIn(pool: string): Promise<void> {
    return inTrace(undefined, async () => {
      if (await this.queue.hasQueuedJobs(classesOf(this.settings.site, [pool]))) this.postIn(pool);
    });
  }

  private postIn(pool: string): void {
    this.chores.start('wake a runner', this.workQueue.post(pool));
  }

  private poolsOf(jobs: Pick<JobRow, 'class'>[]): Set<string> {
    return new Set(jobs.map((job) => poolOf(this.settings.site, job.class)));
  }
}
