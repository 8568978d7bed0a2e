import { type Placement, targetMessages, type Turn } from '@jobdeck/contracts';
import type { Coordinator } from './coordinator.js';
import { HostFailure, isFailure } from './failure.js';
import type { Lent, Sessions } from './sessions.js';
import type { Endpoint, Session } from './target-kind.js';
import { backingOff, untilAborted } from './waiting.js';

export interface VisitSetting {
  coordinator: Coordinator;
  sessions: Sessions;
  target: Endpoint;
  turn: Turn;
  attempt: number;
  user: string;
  hostUser: string;
  placement: Placement;
  signal: AbortSignal;
}

interface CallOptions {
  /** It may take any time, as long as bytes keep moving. */
  streams?: boolean;
}

/** One piece of work on one target. It holds one of the target's slots, and makes one call at a time. */
export class Visit<S extends Session = Session> {
  readonly target: Endpoint;
  readonly user: string;
  readonly hostUser: string;
  /** Unique, and the same for a later attempt that takes the work over. */
  readonly ticket: string;
  readonly slot: number;
  readonly placement: Placement;
  /** Ends every wait and call. Work that must go on after a cancel puts another in its place. */
  signal: AbortSignal;
  /** What `note` was last given, in this attempt or an earlier one. Once there is one, no other target is tried. */
  record: Turn['record'];
  /**
   * Set this before anything is put on the host. It runs after the visit, or else the kind's `cleanUp` does later.
   * The job's end waits for it, unless it calls `stepAside`, as it may once nothing runs on the host. That resolves
   * when the job has no use for the time, with true if the job has ended: no attempt will then look for the work.
   */
  tidyUp: ((stepAside: () => Promise<boolean>) => Promise<void>) | null = null;
  private lent: Lent | null = null;

  constructor(private readonly setting: VisitSetting) {
    ({
      target: this.target,
      user: this.user,
      hostUser: this.hostUser,
      placement: this.placement,
      signal: this.signal,
    } = setting);
    ({ ticket: this.ticket, slot: this.slot, record: this.record } = setting.turn);
  }

  /** Call this before the host may accept work, with what it takes to find that work again. Null takes it back. */
  async note(record: Turn['record']): Promise<void> {
    const { coordinator, attempt } = this.setting;
    await coordinator.call(targetMessages.note, { ticket: this.ticket, attempt, record });
    this.record = record;
  }

  /** Becomes the job's `waitingFor`. */
  show(waitingFor: string): void {
    const { coordinator, attempt } = this.setting;
    const shown = coordinator.call(targetMessages.show, { ticket: this.ticket, attempt, waitingFor });
    coordinator.start('say what a job waits for', shown);
  }

  /** For what must not be done twice. It is sent again only if the host said that it did nothing. */
  async once<Result>(work: (session: S) => Promise<Result>, options?: CallOptions): Promise<Result> {
    return this.attempt(work, options).catch((error: unknown) => {
      if (!isFailure(error, 'expired')) throw error;
      return this.attempt(work, options);
    });
  }

  /** For what can be repeated. Once the host has accepted work, this waits out an outage. */
  async call<Result>(work: (session: S) => Promise<Result>, options?: CallOptions): Promise<Result> {
    let failure: unknown;
    for await (const _ of backingOff(this.signal, this.target.settings.outageSeconds)) {
      let wasIdle = false;
      try {
        ({ wasIdle } = await this.connect());
        return await this.once(work, options);
      } catch (error) {
        const isPassing = isFailure(error) && error.isOutage;
        if (!isPassing || !(this.record || (wasIdle && error.kind === 'lost'))) throw error;
        failure = error;
      }
    }
    throw failure;
  }

  /** Signs in, unless a session is free. */
  async connect(): Promise<Lent> {
    const { sessions, user } = this.setting;
    if (this.lent && !this.lent.session.isOpen) this.disconnect();
    return (this.lent ??= await sessions.borrow(this.target, user, this.signal));
  }

  disconnect(): void {
    this.lent?.giveBack();
    this.lent = null;
  }

  private async attempt<Result>(
    work: (session: S) => Promise<Result>,
    { streams }: CallOptions = {},
  ): Promise<Result> {
    const lent = await this.connect();
    lent.wasIdle = false;
    const { timeoutSeconds } = this.target.settings;
    const deadline = new AbortController();
    const late = (): void =>
      deadline.abort(new HostFailure('lost', `did not answer within ${timeoutSeconds} s`));
    const timer = streams ? undefined : setTimeout(late, timeoutSeconds * 1000);
    const signal = AbortSignal.any([this.signal, deadline.signal]);
    try {
      signal.throwIfAborted();
      return await untilAborted(work(lent.session as S), signal);
    } catch (error) {
      if (isFailure(error, 'refused')) await lent.reportRefusal(error);
      throw error;
    } finally {
      clearTimeout(timer);
      if (signal.aborted) lent.session.interrupt();
    }
  }
}
