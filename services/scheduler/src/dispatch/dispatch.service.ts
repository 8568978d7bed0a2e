import {
  type Assignment,
  authMessages,
  type Caller,
  type Credential,
  type Delegation,
  JobdeckError,
} from '@jobdeck/contracts';
import { reachOf } from '@jobdeck/jcl';
import { Bus, digestOfReach, ServiceCredential, Settings } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { jobIdOf, jobNumberOf } from '../jobs/job-id.js';
import { AttemptAnnouncer } from './attempt-announcer.js';
import { JobPicker } from './job-picker.js';
import { LeaseWatch } from './lease-watch.js';
import { leaseSecondsOf } from './lease.js';
import { type Attempt, QueueRepository } from './queue.repository.js';

/** Hands jobs to runners, each under a lease. */
@Injectable()
export class DispatchService {
  private readonly leaseSeconds: number;

  constructor(
    private readonly bus: Bus,
    private readonly credential: ServiceCredential,
    private readonly queue: QueueRepository,
    private readonly picker: JobPicker,
    private readonly announcer: AttemptAnnouncer,
    private readonly watch: LeaseWatch,
    private readonly settings: Settings,
  ) {
    this.leaseSeconds = leaseSecondsOf(settings);
  }

  async claim(pools: string[]): Promise<Assignment | null> {
    const { started, assignment, choice } = await this.queue.exclusively(async (transaction) => {
      const choice = await this.picker.pick(transaction, pools);
      const started =
        choice.job && (await this.queue.startAttempt(transaction, choice.job, this.leaseSeconds));
      // Before the commit, so that an outage of auth does not cost the job an attempt.
      return { started, assignment: started && (await this.assign(started)), choice };
    });
    this.announcer.waitsChanged(choice.changed);
    if (started) this.announcer.started(started.row, choice.backlog);
    return assignment;
  }

  async heartbeat({ user, job, attempt, reach }: Caller<'job'>): Promise<Credential & { cancel: boolean }> {
    const lease = await this.watch.over(this.queue.renewLease(jobNumberOf(job), attempt, this.leaseSeconds));
    if (lease) {
      const { token, revoked } = await this.delegate({ user, job, attempt, reach });
      return { token, cancel: lease.cancel || revoked };
    }
    throw new JobdeckError('fenced', `Attempt ${attempt} no longer has ${job}.`, {
      remedy: 'Stop the attempt.',
    });
  }

  private async assign({ row, converted: { plan } }: Attempt): Promise<Assignment> {
    const { name, owner, attempt, traceparent } = row;
    const id = jobIdOf(row.number);
    if (plan === null) throw new Error(`${id} is queued but has no plan`);
    const reach = reachOf(plan);
    const { token, revoked } = await this.delegate({
      user: owner,
      job: id,
      attempt,
      reach: digestOfReach(reach),
    });
    const { leaseSeconds } = this;
    return {
      job: { id, name, owner },
      attempt,
      plan,
      reach,
      token,
      traceparent,
      leaseSeconds,
      cancel: row.cancelRequested || revoked,
      network: !plan.replay && this.settings.site.classes[row.class]?.network,
    };
  }

  private async delegate(attempt: Delegation): Promise<Credential & { revoked: boolean }> {
    return this.bus.call(authMessages.delegate, await this.credential.get(), attempt);
  }
}
