import { setTimeout as sleep } from 'node:timers/promises';
import {
  type EndEntry,
  hasCode,
  JobdeckError,
  type Route,
  targetMessages,
  type TargetUse,
} from '@jobdeck/contracts';
import {
  type BuildSources,
  type HostBuilder,
  type Hosts,
  type JobRun,
  overriding,
  runJob,
  type StepContext,
} from '@jobdeck/engine';
import type { Dispatched } from './dispatcher.js';
import { hostFailed } from './failure.js';
import { HostLibraries } from './host-libraries.js';
import { kindOf } from './kinds.js';
import type { Endpoint, Session, TargetKind } from './target-kind.js';
import type { Targets } from './targets.js';
import type { Visit } from './visit.js';

/** A job's end waits this long for its work on a host to be stopped. What remains is removed later. */
const TIDYING_MS = 3000;
/** Tidying and counting let a step's results go first, until the job ends or needs a target again, or for this long. */
const LONGEST_LULL_MS = 250;

export interface Work {
  route: Route;
  /** Tells this from the job's other work on hosts, and is the same in every attempt. */
  part: string;
  signal: AbortSignal;
  isWhole?: boolean;
}

/** One attempt at a job that uses a target. */
export class JobHosts implements Hosts {
  private readonly pending: Promise<unknown>[] = [];
  private hasEnded = false;
  private givingWay = new AbortController();

  /** `onAway` says when the job only waits for a host, and so needs none of the runner's slots. */
  constructor(
    private readonly targets: Targets,
    private readonly run: JobRun,
    private readonly attempt: number,
    private readonly onAway: (isAway: boolean) => void,
  ) {}

  /** In place of the engine's `runJob`. */
  async runJob(): Promise<EndEntry> {
    const { job, plan, abandon } = this.run;
    const { job: whole, libraries = {} } = plan.hosts ?? {};
    const own = new HostLibraries(this.targets, job.owner, abandon).over(this.run.catalog, libraries);
    const catalog = overriding(own, {
      commit: async (entry) => {
        if (entry.kind === 'end') await this.settled();
        await own.commit(entry);
        this.hasEnded = entry.kind === 'end';
      },
    });
    const run = { ...this.run, catalog, hosts: this };
    try {
      if (!whole) return await runJob(run);
      const kind = await this.kindOf(whole.route);
      if (kind.runJob) return await kind.runJob(run, whole, this);
      throw new JobdeckError('unsupported', `${whole.route.targets[0]} runs no JCL.`, {
        remedy: 'Name a z/OS target.',
      });
    } catch (error) {
      // A job's reason is all that its user sees of this.
      throw hasCode(error, 'host-failed')
        ? hostFailed(`${error.message} ${error.remedy}`, error.remedy)
        : error;
    } finally {
      this.givingWay.abort();
    }
  }

  async runStep(step: StepContext, runHere: () => Promise<number>): Promise<number> {
    const { route } = step.step;
    return route ? (await this.kindOf(route)).runStep(step, this, runHere) : runHere();
  }

  async builderFor(step: StepContext, sources: BuildSources): Promise<HostBuilder> {
    const kind = await kindOf(this.endpointOf(this.run.plan.hosts?.target ?? ''));
    if (!kind.builderFor) throw new Error('A build of load modules was routed to a host that has none');
    return kind.builderFor(step, sources, this);
  }

  /** Does work on the first target of its route that takes it. */
  async visit<S extends Session, Result>(
    { route, part, signal, isWhole = false }: Work,
    work: (visit: Visit<S>) => Promise<Result>,
  ): Promise<Dispatched<Result>> {
    const { attempt, run } = this;
    const job = { id: run.job.id, part, isWhole };
    const onLeave = (leaving: Promise<void>): void => void this.pending.push(leaving);
    this.givingWay.abort();
    const wanted = (this.givingWay = new AbortController()).signal;
    const lull = (): Promise<boolean> => this.lull(wanted);
    this.onAway(true);
    try {
      const errand = {
        route,
        signal,
        job,
        attempt,
        onLeave,
        lull,
        user: run.job.owner,
        abandon: run.abandon,
      };
      return await this.targets.dispatcher.dispatch(errand, work);
    } finally {
      this.onAway(false);
    }
  }

  /** For `jobdeck usage`. */
  count(use: Omit<TargetUse, 'user'>): void {
    const { coordinator } = this.targets;
    const count = (): Promise<unknown> =>
      coordinator.call(targetMessages.count, { ...use, user: this.run.job.owner });
    coordinator.finish('count the use of a target', this.lull(this.givingWay.signal).then(count));
  }

  endpointOf(target: string): Endpoint {
    return this.targets.dispatcher.endpointOf(target);
  }

  private kindOf(route: Route): Promise<TargetKind> {
    return kindOf(this.endpointOf(route.targets[0] ?? ''));
  }

  private async lull(signal: AbortSignal): Promise<boolean> {
    await sleep(LONGEST_LULL_MS, undefined, { signal }).catch(() => undefined);
    return this.hasEnded;
  }

  private async settled(): Promise<void> {
    await Promise.race([Promise.allSettled(this.pending), sleep(TIDYING_MS, undefined, { ref: false })]);
  }
}
