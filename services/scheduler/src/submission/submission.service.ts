import { createHash } from 'node:crypto';
import {
  type ByteStream,
  type Caller,
  type InputOf,
  jclMessages,
  type Job,
  JobdeckError,
  journalMessages,
  labelsOf,
  LOCAL_TARGET,
  type Marks,
  type OutputOf,
  type schedulerMessages,
  stepLabel,
} from '@jobdeck/contracts';
import { findStep, restartPlan } from '@jobdeck/jcl';
import { Bus, collect, jclLimit, ServiceCredential, Settings, streamOf } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { jobIdOf } from '../jobs/job-id.js';
import { toJob } from '../jobs/job-view.js';
import type { JobMarks } from '../jobs/job.entity.js';
import { JobsRepository } from '../jobs/jobs.repository.js';
import { JobsService } from '../jobs/jobs.service.js';
import { JobCloser } from '../journal/job-closer.js';
import { WebhooksService } from '../webhooks/webhooks.service.js';
import { Admission, type Admitted } from './admission.js';
import { heldForDebugger, replayOf, withCoverage } from './debug-jobs.js';
import type { Idempotency } from './submissions.repository.js';

type Submit = typeof schedulerMessages.submit;
type Request = typeof schedulerMessages.request;

const NO_MARKS: JobMarks = { labels: {}, callbacks: [] };

@Injectable()
export class SubmissionService {
  constructor(
    private readonly bus: Bus,
    private readonly credential: ServiceCredential,
    private readonly admission: Admission,
    private readonly closer: JobCloser,
    private readonly reader: JobsService,
    private readonly jobs: JobsRepository,
    private readonly webhooks: WebhooksService,
    private readonly settings: Settings,
  ) {}

  async submit(
    caller: Caller<'user'>,
    { source, idempotencyKey, marks, coverage, forDebugger }: InputOf<Submit>,
    bytes: ByteStream,
  ): Promise<OutputOf<Submit>> {
    const text = await collect(bytes, jclLimit(this.settings.site.limits));
    const idempotency = idempotencyOf(idempotencyKey, { ...source, coverage, ...marks }, text);
    const admitted = await this.admission.admit(
      caller,
      idempotency,
      await this.accept(caller, marks),
      async () => {
        // Only a runner can debug a program, or count its lines.
        const target = source.target ?? (forDebugger || coverage ? LOCAL_TARGET : undefined);
        const { jobs } = await this.bus.call(
          jclMessages.convert,
          caller,
          { ...source, target },
          { bytes: streamOf(text) },
        );
        if (forDebugger) return heldForDebugger(jobs);
        const counted = coverage ? jobs.map(withCoverage) : jobs;
        if (source.cache !== 'off') return counted;
        return counted.map((job) => ({ ...job, plan: job.plan && { ...job.plan, bypassesCache: true } }));
      },
    );
    return {
      job: await this.settle(caller, admitted),
      otherJobs: admitted.numbers.slice(1).map(jobIdOf),
      repeated: admitted.added.length === 0,
    };
  }

  async request(
    caller: Caller<'user'>,
    { source, idempotencyKey, marks }: InputOf<Request>,
  ): Promise<OutputOf<Request>> {
    const { job, remoteBuild } = await this.bus.call(jclMessages.plan, caller, source);
    const idempotency = idempotencyOf(idempotencyKey, { ...source, ...marks });
    const admitted = await this.admission.admit(caller, idempotency, await this.accept(caller, marks), () =>
      Promise.resolve([job]),
    );
    const settled = await this.settle(caller, admitted);
    // Only a Remote Build reports its place in the queue at once, and the others need not wait for the count.
    const [added] = admitted.added;
    const now = remoteBuild && added?.state === 'queued' && (await this.jobs.findWithPosition(added.number));
    return {
      job: { ...settled, ...(now && { position: now.position ?? 1 }) },
      repeated: !added,
      remoteBuild,
    };
  }

  /** A new job with the same plan, labels and webhooks, as if its JCL were submitted again with RESTART. */
  async restart(caller: Caller<'user'>, id: string, from: string): Promise<Job> {
    const row = await this.reader.reach(caller, id);
    const { plan, ...job } = await this.jobs.textOf(row.number);
    if (row.state !== 'ended' || plan === null) {
      const [problem, remedy] = plan
        ? ['has not ended', 'Wait for it to end, or cancel it.']
        : ['had errors in its JCL', 'Correct the JCL and submit it again.'];
      throw new JobdeckError('wrong-state', `${id} ${problem}, so it cannot be restarted.`, { remedy });
    }
    if (plan.hosts?.job) {
      throw new JobdeckError(
        'unsupported',
        `${id} ran on a host as a whole, so it cannot be restarted here.`,
        {
          remedy: 'Submit it again with RESTART= on its JOB statement.',
        },
      );
    }
    const step = findStep(plan, from);
    if (step === null) {
      throw new JobdeckError('invalid-request', `${id} has no step ${from}.`, {
        remedy: `Name one of ${plan.steps.map(stepLabel).join(', ')}, or give its number.`,
      });
    }
    const journal = await this.bus.call(journalMessages.read, await this.credential.get(), {
      id: jobIdOf(row.number),
      after: 0,
    });
    const lastStep = journal.map(({ entry }) => entry).findLast((entry) => entry.kind === 'step');
    const restarted = {
      ...job,
      class: row.class,
      typrun: null,
      plan: restartPlan(plan, step, lastStep?.generations ?? plan.generations),
    };
    // Whoever may control a job may have it run again as its owner, and as nobody else.
    const submitter = { ...caller, surrogateOf: [{ user: row.owner, role: row.ownerRole }] };
    if (row.outcome?.kind === 'security-error') {
      throw new JobdeckError('wrong-state', `${id} was refused, so it cannot be restarted.`, {
        remedy: 'Submit it again.',
      });
    }
    const again = { ...restarted, user: row.owner };
    return this.settle(
      caller,
      await this.admission.admit(submitter, null, row, () => Promise.resolve([again])),
    );
  }

  /** It runs as the job's owner, so the caller must be that user, or have the right to act for them. */
  async replay(caller: Caller<'user'>, given: string): Promise<Job> {
    const { number, owner, ownerRole } = await this.reader.reach(caller, given);
    const id = jobIdOf(number);
    const journal = await this.bus.call(journalMessages.read, await this.credential.get(), { id, after: 0 });
    const job = replayOf(
      id,
      await this.jobs.textOf(number),
      journal.map(({ entry }) => entry),
    );
    const submitter =
      caller.role === 'administrator'
        ? { ...caller, surrogateOf: [{ user: owner, role: ownerRole }] }
        : caller;
    const marks = { ...NO_MARKS, labels: { 'replay-of': id } };
    return this.settle(
      caller,
      await this.admission.admit(submitter, null, marks, () => Promise.resolve([{ ...job, user: owner }])),
    );
  }

  private async accept(caller: Caller<'user'>, { label, webhook = [] }: Marks = {}): Promise<JobMarks> {
    return { labels: labelsOf(label), callbacks: await this.webhooks.callbacksFor(caller, webhook) };
  }

  /** Ends the jobs that will not run, so that the answer already has their result. */
  private async settle(caller: Caller<'user'>, { numbers, added }: Admitted): Promise<Job> {
    for (const row of added) if (row.state === 'closing') await this.closer.close(row);
    const [first] = added;
    return first && first.state !== 'closing'
      ? toJob(first, this.settings.site)
      : this.reader.get(caller, jobIdOf(numbers[0] ?? 0));
  }
}

function idempotencyOf(
  key: string | null,
  source: object,
  text: Buffer = Buffer.alloc(0),
): Idempotency | null {
  const requestHash = createHash('sha256').update(JSON.stringify(source)).update(text).digest('hex');
  // The prefix keeps users' keys apart from those of the internal reader.
  return key === null ? null : { key: `user:${key}`, requestHash };
}
