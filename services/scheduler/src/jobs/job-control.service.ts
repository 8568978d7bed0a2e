import { isDeepStrictEqual } from 'node:util';
import { type Caller, type Job, JobdeckError, notices } from '@jobdeck/contracts';
import { Audit, isOutage, Notices, Settings } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { JobPicker } from '../dispatch/job-picker.js';
import { QueueRepository } from '../dispatch/queue.repository.js';
import { Tickets } from '../dispatch/tickets.js';
import { JobCloser } from '../journal/job-closer.js';
import { Admission } from '../submission/admission.js';
import { jobIdOf } from './job-id.js';
import { statusOf } from './job-view.js';
import type { JobRow } from './job.entity.js';
import { JobsRepository } from './jobs.repository.js';
import { JobsService } from './jobs.service.js';

type Change = Partial<JobRow> | null;

/** What users do to their jobs. Asking again for what is already so succeeds and changes nothing. */
@Injectable()
export class JobControlService {
  constructor(
    private readonly reader: JobsService,
    private readonly jobs: JobsRepository,
    private readonly queue: QueueRepository,
    private readonly picker: JobPicker,
    private readonly closer: JobCloser,
    private readonly tickets: Tickets,
    private readonly notices: Notices,
    private readonly admission: Admission,
    private readonly audit: Audit,
    private readonly settings: Settings,
  ) {}

  async cancel(caller: Caller<'user'>, id: string): Promise<Job> {
    const row = await this.change(caller, id, ({ state }) => {
      if (state === 'running') return { cancelRequested: true };
      return state === 'queued' || state === 'held'
        ? { state: 'closing', outcome: { kind: 'canceled' } }
        : null;
    });
    if (row.state === 'running') this.notices.send(notices.cancelRequested(jobIdOf(row.number)));
    if (row.state === 'closing') await this.closer.close(row);
    return this.reader.get(caller, id);
  }

  async hold(caller: Caller<'user'>, id: string): Promise<Job> {
    await this.change(caller, id, async (row) => {
      if (row.startedAt !== null || (row.state !== 'queued' && row.state !== 'held'))
        throw wrongState(row, 'held', 'Only a job that has not started can be held.');
      // A job must be possible to hold while the catalog is down. Holding it again then frees its locks.
      await this.picker.giveBackLocks(row).catch((error: unknown) => {
        if (!isOutage(error)) throw error;
      });
      return { state: 'held', waitingFor: null };
    });
    return this.reader.get(caller, id);
  }

  async release(caller: Caller<'user'>, id: string): Promise<Job> {
    await this.change(caller, id, (row) => {
      if (row.state === 'ended') throw wrongState(row, 'released', 'Submit or restart it to run it again.');
      return row.state === 'held' ? { state: 'queued', queuedAt: new Date() } : null;
    });
    return this.reader.get(caller, id);
  }

  async changeClass(caller: Caller<'user'>, id: string, jobClass: string): Promise<Job> {
    const { number } = await this.change(caller, id, async (row, transaction) => {
      if (row.class === jobClass) return null;
      if (row.startedAt !== null || (row.state !== 'queued' && row.state !== 'held'))
        throw wrongState(row, 'moved to another class', 'Only a job that has not started can be moved.');
      this.requireSameTargets(row, jobClass);
      await this.admission.requireRoom(transaction, [{ class: jobClass }]);
      return { class: jobClass, waitingFor: null };
    });
    // A class can have the network, so the log must show where a job ran.
    this.audit.record('submission', caller.user, `Moved ${jobIdOf(number)} to class ${jobClass}`);
    return this.reader.get(caller, id);
  }

  async purge(caller: Caller<'user'>, id: string): Promise<void> {
    const row = await this.change(caller, id, (row) => {
      if (statusOf(row) !== 'running') return { state: 'purging' };
      throw wrongState(row, 'purged', 'Cancel it, or wait for it to end.');
    });
    await this.closer.purge(row);
  }

  /** Where a job runs is part of its plan, which was made when it was submitted. */
  private requireSameTargets(row: JobRow, jobClass: string): void {
    const { classes } = this.settings.site;
    if (isDeepStrictEqual(classes[row.class]?.targets, classes[jobClass]?.targets)) return;
    throw new JobdeckError(
      'wrong-state',
      `${jobIdOf(row.number)} was planned for class ${row.class}, and class ${jobClass} has other targets.`,
      { remedy: `Cancel it, and submit it again with CLASS=${jobClass}.` },
    );
  }

  /** Decides while no runner can claim the job. */
  private async change(
    caller: Caller<'user'>,
    id: string,
    decide: (row: JobRow, transaction: EntityManager) => Change | Promise<Change>,
  ): Promise<JobRow> {
    const seen = await this.reader.reach(caller, id);
    const row = await this.queue.exclusively(async (transaction) => {
      const current = await this.queue.lockJob(transaction, seen.number);
      if (!current) return seen;
      const change = await decide(current, transaction);
      if (change) await this.jobs.update({ number: seen.number }, change, transaction);
      return { ...current, ...change };
    });
    this.notices.send(notices.jobChanged(jobIdOf(row.number)));
    this.tickets.postIfJobsWait();
    return row;
  }
}

function wrongState(row: JobRow, action: string, remedy: string): JobdeckError {
  const status = row.state === 'closing' ? 'ending' : statusOf(row);
  return new JobdeckError('wrong-state', `${jobIdOf(row.number)} is ${status}, so it cannot be ${action}.`, {
    remedy,
  });
}
