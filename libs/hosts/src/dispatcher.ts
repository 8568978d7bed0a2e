import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  findTarget,
  hasCode,
  LOCAL_TARGET,
  notices,
  type Placement,
  type Route,
  targetMessages,
  type Turn,
  type TurnAnswer,
  type TurnRequest,
} from '@jobdeck/contracts';
import type { Coordinator } from './coordinator.js';
import { hostFailed, type HostFailure, isFailure, outcomeUnknown } from './failure.js';
import type { Sessions } from './sessions.js';
import type { Endpoint, Session } from './target-kind.js';
import { Visit } from './visit.js';
import { secondsSince } from './waiting.js';

/** A notice says when a slot is free. Asking anyway keeps the place in the queue, and covers a lost notice. */
const ASK_AGAIN_MS = 2000;
/** Tidying up holds a slot, so what takes longer is left for later. */
const TIMEOUTS_TO_TIDY = 4;

export interface Errand extends Pick<TurnRequest, 'user' | 'attempt' | 'job'> {
  route: Pick<Route, 'targets' | 'reason'>;
  signal: AbortSignal;
  /** Another attempt may take over, so what is on the host stays as it is. */
  abandon?: AbortSignal;
  /** Gets, after each visit, the part of the tidying that the job's end should wait for. */
  onLeave?(leaving: Promise<void>): void;
  /** Resolves when the rest of the tidying no longer holds up the job, with true if that has ended. */
  lull?(): Promise<boolean>;
}

export type Dispatched<Result> = { placement: Placement } & (
  { isLocal: true } | { isLocal: false; result: Result }
);

/** Gives work to the first of its targets that takes it. Once one may have, it goes to no other. */
export class Dispatcher {
  /** The tickets of the visits that are being tidied up after. */
  readonly tidying = new Set<string>();

  constructor(
    private readonly coordinator: Coordinator,
    private readonly sessions: Sessions,
    private readonly stopping: AbortSignal,
  ) {}

  endpointOf(name: string): Endpoint {
    const { coordinator } = this;
    return { ...findTarget(coordinator.site, name), read: (reference) => coordinator.read(reference) };
  }

  async dispatch<S extends Session, Result>(
    errand: Errand,
    work: (visit: Visit<S>) => Promise<Result>,
  ): Promise<Dispatched<Result>> {
    const passedOver = new Map<string, string>();
    let { targets } = errand.route;
    let remedy = 'An operator can see their state with `jobdeck target ls`.';
    for (;;) {
      const { turn, wasResting, ...answer } = await this.waitForTurn(errand, targets);
      for (const { target, why } of answer.passedOver) passedOver.set(target, `${target} ${why}`);
      const target = turn?.target ?? LOCAL_TARGET;
      passedOver.delete(target);
      const placement = { target, targetReason: [errand.route.reason, ...passedOver.values()].join('; ') };
      if (!turn && targets.includes(LOCAL_TARGET)) return { placement, isLocal: true };
      if (!turn) throw hostFailed(`No target took the work: ${[...passedOver.values()].join('; ')}.`, remedy);
      try {
        const result = await this.visit(errand, turn, placement, work);
        if (wasResting) await this.report(target, null);
        return { placement, isLocal: false, result };
      } catch (error) {
        if (!isFailure(error)) throw error;
        passedOver.set(target, `${target} ${error.message}`);
        targets = targets.filter((other) => other !== target);
        ({ remedy } = error);
      }
    }
  }

  /** A failure rests the target, and null ends its rest. */
  async report(target: string, failure: HostFailure | null): Promise<void> {
    await this.coordinator.call(targetMessages.report, {
      target,
      failure: failure && `it ${failure.message}`,
    });
  }

  /** Throws a `HostFailure` only if the host has surely not accepted the work. */
  private async visit<S extends Session, Result>(
    errand: Errand,
    turn: Turn,
    placement: Placement,
    work: (visit: Visit<S>) => Promise<Result>,
  ): Promise<Result> {
    const { coordinator, sessions } = this;
    let visit: Visit<S> | undefined;
    let isDown = false;
    try {
      const target = this.endpointOf(turn.target);
      const hostUser = await sessions.identify(turn.target, errand.user);
      visit = new Visit({ ...errand, coordinator, sessions, target, turn, placement, hostUser });
      return await work(visit);
    } catch (error) {
      if (!isFailure(error)) throw error;
      isDown = error.isOutage;
      if (isDown) await this.report(turn.target, error);
      if (!(visit ?? turn).record) throw error;
      const accepted = placement.hostJob ?? 'the work';
      throw outcomeUnknown(
        turn.target,
        `${accepted} was sent to ${turn.target}, which then ${error.message}`,
      );
    } finally {
      const mayEnd = new Promise<void>((letJobEnd) => {
        const leaving = this.leave(errand, turn, visit, { isDown, letJobEnd }).finally(letJobEnd);
        coordinator.finish(`tidy up on ${turn.target}`, leaving);
      });
      errand.onLeave?.(mayEnd);
    }
  }

  private async leave(
    errand: Errand,
    turn: Turn,
    visit: Visit | undefined,
    { isDown, letJobEnd }: { isDown: boolean; letJobEnd: () => void },
  ): Promise<void> {
    const { attempt, abandon = new AbortController().signal } = errand;
    let isClean = visit ? !visit.tidyUp : !turn.record;
    this.tidying.add(turn.ticket);
    try {
      if (visit?.tidyUp && !isDown && !abandon.aborted) {
        const deadline = AbortSignal.timeout(TIMEOUTS_TO_TIDY * visit.target.settings.timeoutSeconds * 1000);
        visit.signal = AbortSignal.any([abandon, this.stopping, deadline]);
        await visit.tidyUp(async () => {
          letJobEnd();
          return errand.lull?.() ?? false;
        });
        isClean = true;
      }
    } catch (error) {
      // The scheduler hands it out again as a leftover.
      if (!isFailure(error) && !hasCode(error, 'fenced') && !visit?.signal.aborted) throw error;
    } finally {
      visit?.disconnect();
      this.tidying.delete(turn.ticket);
      // The host's job still has the slot, and the next attempt takes over both.
      if (!(abandon.aborted && visit?.record))
        await this.coordinator.call(targetMessages.end, { ticket: turn.ticket, attempt, isClean });
    }
  }

  private async waitForTurn({ user, attempt, job, signal }: Errand, targets: string[]): Promise<TurnAnswer> {
    const { coordinator } = this;
    const ticket = randomUUID();
    const limits = targets.flatMap((name) => coordinator.site.targets[name] ?? []);
    if (limits.length === 0) return { turn: null, isWaiting: false, passedOver: [] };
    const patience = job?.isWhole
      ? Infinity
      : Math.max(...limits.map(({ stepSeconds, timeoutSeconds }) => (job ? stepSeconds : timeoutSeconds)));
    const start = performance.now();
    let called = new AbortController();
    const stopListening = coordinator.listen(notices.turnNear(ticket), () => called.abort());
    let answer: TurnAnswer | undefined;
    try {
      for (;;) {
        signal.throwIfAborted();
        called = new AbortController();
        answer = await coordinator.call(targetMessages.ask, { ticket, user, attempt, job, targets });
        if (!answer.isWaiting || secondsSince(start) > patience) return answer;
        const woken = AbortSignal.any([signal, called.signal]);
        await sleep(ASK_AGAIN_MS, undefined, { signal: woken }).catch(() => undefined);
      }
    } finally {
      stopListening();
      if (answer && !answer.turn)
        await coordinator.call(targetMessages.end, { ticket, attempt, isClean: true });
    }
  }
}
