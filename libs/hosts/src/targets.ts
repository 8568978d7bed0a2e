import {
  type Feedback,
  hostAccountMessages,
  JobdeckError,
  type Leftover,
  notices,
  requireAllowed,
  type TargetCheck,
  targetMessages,
  type TargetPing,
} from '@jobdeck/contracts';
import type { Coordinator } from './coordinator.js';
import { Dispatcher } from './dispatcher.js';
import { isFailure } from './failure.js';
import { kindOf } from './kinds.js';
import { Sessions } from './sessions.js';
import type { Endpoint, TargetKind } from './target-kind.js';
import type { Visit } from './visit.js';

/** One runner's way to all targets, and what it does on them outside any job. */
export class Targets {
  readonly dispatcher: Dispatcher;
  private readonly sessions: Sessions;
  private readonly stopping = new AbortController();

  constructor(readonly coordinator: Coordinator) {
    this.sessions = new Sessions(coordinator);
    this.dispatcher = new Dispatcher(coordinator, this.sessions, this.stopping.signal);
    coordinator.listen(notices.rightsChanged, () => this.sessions.forgetIdentities());
    coordinator.listen(notices.hostCredentialsChanged, () => void this.sessions.closeAll());
  }

  /** A short visit that changes nothing, to the first of the targets that answers. */
  async read<Result>(
    user: string,
    targets: string[],
    work: (visit: Visit, kind: TargetKind) => Promise<Result>,
    signal = this.stopping.signal,
  ): Promise<Result> {
    const hosts = targets.filter((name) => name in this.coordinator.site.targets);
    const errand = { user, attempt: 0, job: null, route: { targets: hosts, reason: '' }, signal };
    const done = await this.dispatcher.dispatch(errand, async (visit) =>
      work(visit, await kindOf(visit.target)),
    );
    if (done.isLocal) throw new Error('Only a host can be read');
    return done.result;
  }

  async ping(user: string, name: string): Promise<TargetPing> {
    const target = await this.allowed(user, name);
    const checks: TargetCheck[] = [];
    const passes = async (check: string, work: () => Promise<string>): Promise<boolean> => {
      try {
        checks.push({ name: check, passed: true, detail: await work() });
        return true;
      } catch (error) {
        if (!isFailure(error)) throw error;
        checks.push({
          name: check,
          passed: false,
          detail: `${name} ${error.message}.`,
          remedy: error.remedy,
        });
        return false;
      }
    };
    const reach = (): Promise<string> => this.probe(target).then(() => `${target.settings.url} answers.`);
    const identify = async (): Promise<string> =>
      `You work there as ${await this.sessions.identify(name, user)}.`;
    const { checkHostKey } = await kindOf(target);
    const isTrusted = async (): Promise<boolean> =>
      !checkHostKey ||
      passes('host key', () =>
        checkHostKey(target, AbortSignal.timeout(target.settings.timeoutSeconds * 1000)),
      );
    if ((await passes('network', reach)) && (await isTrusted()) && (await passes('credential', identify))) {
      await this.read(user, [name], async (visit, kind) => {
        const signIn = (): Promise<string> => visit.connect().then(() => `Signed in as ${visit.hostUser}.`);
        for (const [check, work] of [['sign-in', signIn] as const, ...kind.checks(visit)])
          if (!(await passes(check, work))) return;
      });
    }
    return { target: name, platform: target.settings.platform, checks };
  }

  async feedback(user: string, name: string, id: string): Promise<Feedback> {
    await this.allowed(user, name);
    return this.read(user, [name], (visit, kind) => {
      if (kind.feedback) return kind.feedback(visit, id);
      throw new JobdeckError('unsupported', `${name} has no jobs with a spool.`, {
        remedy: 'Name a z/OS target.',
      });
    });
  }

  /** Probes the targets whose rest is over, and removes what lost runners and connections left on hosts. */
  async doChores(): Promise<void> {
    const { probes, leftovers } = await this.coordinator.call(targetMessages.chores, {});
    for (const name of probes) {
      await this.probe(this.dispatcher.endpointOf(name)).catch((error: unknown) => {
        if (!isFailure(error)) throw error;
      });
    }
    // Tidying outlasts its job, and the scheduler cannot tell that from what a lost runner has left.
    for (const leftover of leftovers.filter(({ ticket }) => !this.dispatcher.tidying.has(ticket)))
      this.coordinator.start(`remove what a job left on ${leftover.target}`, this.cleanUp(leftover));
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.sessions.closeAll();
  }

  private async allowed(user: string, name: string): Promise<Endpoint> {
    const target = this.dispatcher.endpointOf(name);
    if (target.settings.allow)
      requireAllowed(target, {
        user,
        groups: await this.coordinator.call(hostAccountMessages.groups, { user }),
      });
    return target;
  }

  private async probe(target: Endpoint): Promise<void> {
    const kind = await kindOf(target);
    await kind.reach(target, AbortSignal.timeout(target.settings.timeoutSeconds * 1000));
    await this.dispatcher.report(target.name, null);
  }

  private async cleanUp(leftover: Leftover): Promise<void> {
    await this.read(leftover.user, [leftover.target], (visit, kind) => kind.cleanUp(visit, leftover));
    await this.coordinator.call(targetMessages.cleaned, { ticket: leftover.ticket });
  }
}
