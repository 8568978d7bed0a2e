import { type Credential, type Job, notices, schedulerMessages, spoolMessages } from '@jobdeck/contracts';
import { Bus, Notices } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { type Events, QUIET_SECONDS } from '../http/event-streams.js';
import type { Session } from '../http/sign-in.guard.js';

/** A job as the API gives it: the scheduler's record, with the spool's diagnostics. */
@Injectable()
export class JobViews {
  constructor(
    private readonly bus: Bus,
    private readonly notices: Notices,
  ) {}

  async get(caller: Credential, id: string): Promise<Job> {
    const { job, spoolHasDiagnostics } = await this.bus.call(schedulerMessages.view, caller, { id });
    return spoolHasDiagnostics ? this.complete(caller, job) : job;
  }

  async complete(caller: Credential, job: Job): Promise<Job> {
    return (await this.completeAll(caller, [job]))[0] ?? job;
  }

  async completeAll(caller: Credential, jobs: Job[]): Promise<Job[]> {
    // A job that a host could not convert has no steps.
    const hasRun = ({ steps, target, status }: Job): boolean =>
      steps.some(({ result }) => result !== null) || (target !== 'local' && status === 'ended');
    const ids = jobs.filter(hasRun).map(({ id }) => id);
    const found = ids.length > 0 ? await this.bus.call(spoolMessages.diagnostics, caller, { ids }) : {};
    return jobs.map((job) => ({ ...job, diagnostics: [...job.diagnostics, ...(found[job.id] ?? [])] }));
  }

  /** The job now, and again after each change, until it has ended. */
  async *follow(session: Session, id: string, gone: AbortSignal): Events {
    let last = '';
    for await (const _ of this.notices.wakeUps(notices.jobChanged(id), QUIET_SECONDS, gone)) {
      const job = await this.get(await session.renewed(), id);
      const current = JSON.stringify(job);
      yield current === last ? null : { event: 'job', data: job };
      last = current;
      if (job.status === 'ended') return;
    }
  }
}
