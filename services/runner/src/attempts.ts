import {
  type Assignment,
  hasCode,
  JobdeckError,
  LIVE_OUTPUT_BYTES,
  messageOf,
  resultOf,
  schedulerMessages,
  spoolMessages,
} from '@jobdeck/contracts';
import { isDiskFull, type JobObserver, type JobRun, runJob, type Sandbox } from '@jobdeck/engine';
import { JobHosts } from '@jobdeck/hosts';
import {
  Bus,
  Chores,
  Drain,
  inSpan,
  inTrace,
  isOutage,
  Links,
  Log,
  Notices,
  Settings,
  streamOf,
  throughOutage,
} from '@jobdeck/platform';
import { Inject, Injectable } from '@nestjs/common';
import { DebuggedAttempt } from './debug/debugged-attempt.js';
import { RunnerTargets } from './hosts/runner-targets.js';
import { Lease } from './lease.js';
import { RemoteBuilds } from './remote-builds.js';
import { RemoteCache } from './remote-cache.js';
import { PATIENCE_SECONDS, RemoteCatalog } from './remote-catalog.js';
import { SANDBOX } from './sandbox.provider.js';
import type { Seat } from './slots.js';

const SHORT_CALL = { timeoutSeconds: 5 };
/** Within the time that a service has to close. */
const HAND_BACK_SECONDS = 5;

/** Runs the engine for a job that this runner has claimed, and tells the other services how it goes. */
@Injectable()
export class Attempts {
  constructor(
    private readonly bus: Bus,
    private readonly notices: Notices,
    private readonly chores: Chores,
    private readonly drain: Drain,
    private readonly links: Links,
    private readonly runner: RunnerTargets,
    private readonly settings: Settings,
    private readonly log: Log,
    @Inject(SANDBOX) private readonly sandbox: Sandbox,
  ) {}

  /**
   * Never rejects. The job is handed back for another runner to resume: at once when `stop` aborts, and during
   * the drain when its step has committed.
   */
  async run(assignment: Assignment, stop: AbortSignal, seat: Seat): Promise<void> {
    const { job, attempt, traceparent } = assignment;
    const lease = new Lease(this.bus, this.notices, assignment);
    const { bus, links, chores, settings } = this;
    const onPooled = (isPooled: boolean): void => seat.setAway(isPooled);
    const debugging = new DebuggedAttempt({ bus, links, chores, settings, onPooled }, assignment, lease);
    const giveUp = (): void => lease.giveUp();
    stop.addEventListener('abort', giveUp);
    if (this.drain.begun.aborted) giveUp();
    const attributes = {
      'jobdeck.service': 'runner',
      'jobdeck.job.id': job.id,
      'jobdeck.job.attempt': attempt,
    };
    await inTrace(traceparent, () =>
      inSpan(`job ${job.name}`, { attributes }, () => this.execute(assignment, lease, debugging, seat)).catch(
        (error: unknown) => this.fail(assignment, lease, error),
      ),
    );
    stop.removeEventListener('abort', giveUp);
    debugging.close();
    lease.release();
  }

  private async execute(
    { job, attempt, plan, reach, network }: Assignment,
    lease: Lease,
    debugging: DebuggedAttempt,
    seat: Seat,
  ): Promise<void> {
    const { abandon } = lease;
    this.log.info('Attempt started', { job: job.id, attempt });
    const run: JobRun = {
      job,
      plan,
      catalog: debugging.catalogFrom(new RemoteCatalog(this.bus, { job, reach }, lease, abandon)),
      debugging,
      cache: new RemoteCache(this.bus, this.chores, lease),
      builds: new RemoteBuilds(this.bus, job.id, lease, abandon),
      observer: this.observer(lease, plan.steps.length),
      sandbox: network ? withNetwork(this.sandbox) : this.sandbox,
      limits: this.settings.site.limits,
      cancel: debugging.cancel,
      abandon,
    };
    const { outcome } = await (plan.hosts
      ? new JobHosts(this.runner.targets, run, attempt, (isAway) => seat.setAway(isAway)).runJob()
      : runJob(run));
    seat.finish();
    const report = (): Promise<unknown> => this.bus.call(schedulerMessages.progress, lease, {});
    await throughOutage(report, { seconds: PATIENCE_SECONDS, signal: abandon });
    this.log.info('Attempt ended', { job: job.id, attempt, result: resultOf(outcome).result });
  }

  private observer(lease: Lease, lastStep: number): JobObserver {
    const report = coalesced(() => this.bus.call(schedulerMessages.progress, lease, {}));
    return {
      stepStarted: () => (lease.isInStep = true),
      committed: (entry) => {
        if (entry.kind === 'step' && entry.step < lastStep) {
          // The next step need not wait: each report brings all that came before, and the end has its own.
          this.chores.start('report a step', report());
          if (lease.isInStep && this.drain.begun.aborted) lease.giveUp();
        }
        lease.isInStep = false;
        return Promise.resolve();
      },
      output: async ({ text, ...output }) => {
        if (output.offset + text.length > LIVE_OUTPUT_BYTES) return;
        await this.bus.call(spoolMessages.append, lease, output, { ...SHORT_CALL, bytes: streamOf(text) });
      },
    };
  }

  private async fail(
    { job, attempt, leaseSeconds }: Assignment,
    lease: Lease,
    error: unknown,
  ): Promise<void> {
    const fields = { job: job.id, attempt };
    const mayResume =
      lease.abandon.aborted ||
      isOutage(error) ||
      isDiskFull(error) ||
      hasCode(error, 'fenced', 'not-signed-in');
    if (mayResume) this.log.warn('Attempt stopped', { ...fields, reason: messageOf(error) });
    else this.log.error('Attempt failed', error, fields);
    const fault = error instanceof JobdeckError ? error.message : 'The runner failed; its log has the cause.';
    const report = {
      fault: mayResume ? null : fault,
      isBetweenSteps: !lease.isInStep,
      // The step's files have been removed by now.
      filledDisk: isDiskFull(error) && this.sandbox.hasRoom(),
    };
    const send = (): Promise<unknown> => this.bus.call(schedulerMessages.giveUp, lease, report, SHORT_CALL);
    // If this does not get through, the lease runs out, and the job is queued again for that.
    await throughOutage(send, { seconds: Math.min(leaseSeconds, HAND_BACK_SECONDS) }).catch(
      (cause: unknown) => this.log.warn('Could not hand a job back', { ...fields, reason: messageOf(cause) }),
    );
  }
}

function withNetwork(sandbox: Sandbox): Sandbox {
  return { ...sandbox, spawn: (command) => sandbox.spawn({ ...command, network: true }) };
}

/** Calls that come while `work` is under way cause one more run after it, however many they are. */
function coalesced(work: () => Promise<unknown>): () => Promise<void> {
  let requests = 0;
  return async () => {
    if (requests++ > 0) return;
    try {
      for (let served = 0; served < requests;) {
        served = requests;
        await work();
      }
    } finally {
      requests = 0;
    }
  };
}
