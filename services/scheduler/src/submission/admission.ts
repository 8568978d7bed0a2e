import { type ConvertedJob, DEFAULT_JOB_CLASS, JobdeckError, type Person } from '@jobdeck/contracts';
import { Audit, Log, Settings } from '@jobdeck/platform';
import { SharedTurns } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { QueueRepository } from '../dispatch/queue.repository.js';
import { Tickets } from '../dispatch/tickets.js';
import { jobIdOf } from '../jobs/job-id.js';
import type { JobMarks, JobRow } from '../jobs/job.entity.js';
import { JobsRepository } from '../jobs/jobs.repository.js';
import { newJob } from './new-job.js';
import { type Idempotency, SubmissionsRepository } from './submissions.repository.js';

export interface Admitted {
  numbers: number[];
  /** None if the key had been used for this request already. */
  added: JobRow[];
}

/** Puts the jobs of one text on record, all or none. Once this returns, they cannot be lost. */
@Injectable()
export class Admission {
  private readonly turns: SharedTurns;

  constructor(
    database: DataSource,
    private readonly jobs: JobsRepository,
    private readonly submissions: SubmissionsRepository,
    private readonly queue: QueueRepository,
    private readonly tickets: Tickets,
    private readonly settings: Settings,
    private readonly audit: Audit,
    private readonly log: Log,
  ) {
    this.turns = new SharedTurns(database, 'scheduler.admission');
  }

  /** A request that was admitted before gives the same jobs, also if its JCL has changed or gone since. */
  async admit(
    owner: Person,
    idempotency: Idempotency | null,
    marks: JobMarks,
    convert: () => Promise<ConvertedJob[]>,
  ): Promise<Admitted> {
    let admitted: Admitted;
    try {
      const jobs = await convert();
      admitted = await this.turns.run((transaction) =>
        this.add(transaction, owner, idempotency, marks, jobs),
      );
    } catch (error) {
      // A repeat is rare, so it is looked for only now. At the latest, storing its key has failed.
      const earlier = idempotency && (await this.findEarlier(owner, idempotency));
      if (earlier) return earlier;
      throw error;
    }
    for (const row of admitted.added) this.report(owner, row);
    this.tickets.post(admitted.added.filter(({ state }) => state === 'queued'));
    return admitted;
  }

  private report(submitter: Person, { number, name, owner, outcome, diagnostics, ...row }: JobRow): void {
    const job = jobIdOf(number);
    this.log.info('Job submitted', { job, name, owner });
    this.audit.record(
      'submission',
      submitter.user,
      `Submitted ${job} ${name} as ${owner} in class ${row.class}`,
    );
    if (outcome?.kind === 'security-error')
      this.audit.record('refusal', submitter.user, `${job}: ${diagnostics.at(-1)?.message}`);
  }

  private async findEarlier(owner: Person, idempotency: Idempotency): Promise<Admitted | null> {
    const earlier = await this.submissions.find(owner.user, idempotency.key);
    if (!earlier) return null;
    if (earlier.requestHash === idempotency.requestHash) {
      return { numbers: [earlier.firstJob, ...earlier.otherJobs], added: [] };
    }
    throw new JobdeckError(
      'key-reused',
      `The idempotency key was used for ${jobIdOf(earlier.firstJob)}, whose request was not the same.`,
      { remedy: 'Use a new key for each new job, and the same key only to retry the same request.' },
    );
  }

  private async add(
    transaction: EntityManager,
    owner: Person,
    idempotency: Idempotency | null,
    marks: JobMarks,
    jobs: ConvertedJob[],
  ): Promise<Admitted> {
    await this.requireRoom(transaction, jobs);
    const added: JobRow[] = [];
    for (const job of jobs) added.push(await this.jobs.add(transaction, newJob(owner, job, marks), job));
    const numbers = added.map(({ number }) => number);
    if (idempotency) await this.submissions.add(transaction, owner.user, idempotency, numbers);
    return { numbers, added };
  }

  async requireRoom(transaction: EntityManager, jobs: Pick<ConvertedJob, 'class'>[]): Promise<void> {
    for (const name of new Set(jobs.map((job) => job.class))) {
      const { queueLimit } = this.settings.site.classes[name] ?? DEFAULT_JOB_CLASS;
      const waiting = await this.queue.countWaiting(transaction, name);
      const adding = jobs.filter((job) => job.class === name).length;
      if (waiting + adding <= queueLimit) continue;
      throw new JobdeckError(
        'queue-full',
        `Class ${name} has ${waiting} jobs waiting and this submit adds ${adding}, but it has room for ${queueLimit} (classes.${name}.queueLimit).`,
        {
          remedy:
            adding > queueLimit
              ? 'Submit fewer jobs at once, or use another class.'
              : 'Submit again when some have run, or use another class.',
        },
      );
    }
  }
}
