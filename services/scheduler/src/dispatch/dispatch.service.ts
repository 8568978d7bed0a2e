import {
  type Assignment,
  authMessages,
  type Caller,
  type Credential,
  type InputOf,
  JobdeckError,
  type OutputOf,
  type schedulerMessages,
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
import { Tickets } from './tickets.js';

type Claim = typeof schedulerMessages.claim;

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
    private readonly tickets: Tickets,
    private readonly watch: LeaseWatch,
    private readonly settings: Settings,
  ) {
    this.leaseSeconds = leaseSecondsOf(settings);
  }

  async claim({ pools, slots, hasTicket }: InputOf<Claim>): Promise<OutputOf<Claim>> {
    const { started, assignments, choice } = await this.queue.exclusively(async (transaction) => {
      const choice = await this.picker.pick(transaction, pools, slots);
      const started = await this.queue.startAttempts(transaction, choice.jobs, this.leaseSeconds);
      // Before the commit, so that an outage of auth does not cost a job an attempt.
      return { started, assignments: await this.assign(started), choice };
    });
    this.announcer.waitsChanged(choice.changed);
    for (const { row } of started) this.announcer.started(row);
    if (started.length === 0) return { assignments, isLineLong: false };
    this.tickets.postAfterClaim(choice.backlog, hasTicket);
    return { assignments, isLineLong: choice.isLineLong };
  }

  async heartbeat({ user, job, attempt, reach }: Caller<'job'>): Promise<Credential & { cancel: boolean }> {
    const lease = await this.watch.over(this.queue.renewLease(jobNumberOf(job), attempt, this.leaseSeconds));
    if (lease) {
      const delegation = { user, job, attempt, reach };
      const { token, revoked } = await this.bus.call(
        authMessages.delegate,
        await this.credential.get(),
        delegation,
      );
      return { token, cancel: lease.cancel || revoked };
    }
    throw new JobdeckError('fenced', `Attempt ${attempt} no longer has ${job}.`, {
      remedy: 'Stop the attempt.',
    });
  }

  private async assign(attempts: Attempt[]): Promise<Assignment[]> {
    if (attempts.length === 0) return [];
    const drafts = attempts.map((attempt) => this.draft(attempt));
    const delegations = drafts.map(({ job, attempt, reach }) => ({
      user: job.owner,
      job: job.id,
      attempt,
      reach: digestOfReach(reach),
    }));
    const tokens = await this.bus.call(authMessages.delegateAll, await this.credential.get(), delegations);
    return drafts.map((draft, index) => {
      const given = tokens[index];
      if (!given) throw new Error(`${draft.job.id} got no token`);
      return { ...draft, token: given.token, cancel: draft.cancel || given.revoked };
    });
  }

  private draft({ row, converted: { plan } }: Attempt): Omit<Assignment, 'token'> {
    const { name, owner, attempt, traceparent } = row;
    const id = jobIdOf(row.number);
    if (plan === null) throw new Error(`${id} is queued but has no plan`);
    return {
      job: { id, name, owner },
      attempt,
      plan,
      reach: reachOf(plan),
      traceparent,
      leaseSeconds: this.leaseSeconds,
      cancel: row.cancelRequested,
      network: !plan.replay && this.settings.site.classes[row.class]?.network,
    };
  }
}
