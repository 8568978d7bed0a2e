import { setMaxListeners } from 'node:events';
import { availableParallelism, hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Assignment, messageOf, type RunnerLoad, schedulerMessages } from '@jobdeck/contracts';
import type { Sandbox } from '@jobdeck/engine';
import { Bus, Drain, Health, Log, ServiceCredential, Settings, WorkQueue } from '@jobdeck/platform';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { z } from 'zod';
import { Attempts } from './attempts.js';
import { SANDBOX } from './sandbox.provider.js';
import { servedPools } from './served-pools.js';
import { Slots } from './slots.js';

const PAUSE_AFTER_FAULT_MS = 250;

/** Claims a job for each free slot. Nothing is fetched ahead. */
@Injectable()
export class Initiator implements OnApplicationBootstrap, OnModuleDestroy {
  readonly slots: Slots;
  private readonly pools: string[];
  private readonly stopping = new AbortController();
  private readonly underWay = new Set<Promise<void>>();
  /** What the scheduler said last. While it holds, the runner needs no ticket to know that there is work. */
  private isLineLong = false;
  private lastFault: string | null = null;

  constructor(
    private readonly bus: Bus,
    private readonly credential: ServiceCredential,
    private readonly workQueue: WorkQueue,
    private readonly attempts: Attempts,
    private readonly health: Health,
    private readonly drain: Drain,
    private readonly log: Log,
    @Inject(SANDBOX) private readonly sandbox: Sandbox,
    settings: Settings,
  ) {
    // Twice the cores, since a job spends much of its time waiting for the catalog.
    const slots = z.coerce
      .number()
      .int()
      .min(1)
      .default(2 * availableParallelism());
    this.slots = new Slots(settings.get('JOBDECK_RUNNER_SLOTS', slots));
    this.pools = servedPools(settings);
    setMaxListeners(0, this.stopping.signal);
  }

  onApplicationBootstrap(): void {
    const name = `${hostname()}:${process.pid}`;
    const load = (): RunnerLoad => ({ name, slots: this.slots.count, busy: this.slots.busy });
    this.stopping.signal.addEventListener('abort', this.health.answerCensus(load));
    void this.takeJobs();
  }

  /** The drain is over, so what still runs is handed back in the middle of its step. */
  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    while (this.underWay.size > 0) await Promise.all(this.underWay);
    await this.sandbox.close();
  }

  private async takeJobs(): Promise<void> {
    const signal = this.drain.begun;
    while (!signal.aborted) {
      try {
        await this.slots.untilOneIsFree();
        // A runner that cannot work must leave the tickets to those that can.
        if (!this.sandbox.hasRoom()) throw new Error('The disk of its temporary folder is full.');
        await this.credential.get();
        const needsTicket = !this.isLineLong;
        if ((needsTicket && !(await this.workQueue.take(this.pools))) || signal.aborted) continue;
        const claim = this.track(this.claim(needsTicket));
        // The slots that come free meanwhile are all filled by the next claim.
        if (!needsTicket) await claim;
      } catch (error) {
        this.report(error);
        await sleep(PAUSE_AFTER_FAULT_MS);
      }
    }
  }

  private async claim(hasTicket: boolean): Promise<void> {
    const slots = hasTicket ? 1 : Math.max(1, this.slots.free);
    const giveBack = this.slots.reserve(slots);
    let isLineLong = false;
    try {
      const input = { pools: this.pools, slots, hasTicket };
      const answer = await this.bus.call(schedulerMessages.claim, await this.credential.get(), input);
      isLineLong = answer.isLineLong;
      this.lastFault = null;
      for (const assignment of answer.assignments) void this.track(this.run(assignment));
    } finally {
      this.isLineLong = isLineLong;
      giveBack();
    }
  }

  private async run(assignment: Assignment): Promise<void> {
    const seat = this.slots.occupy();
    await this.attempts.run(assignment, this.stopping.signal, seat).finally(() => seat.leave());
  }

  private track(work: Promise<void>): Promise<void> {
    const tracked = this.drain
      .waitFor(work)
      .catch((error: unknown) => this.report(error))
      .finally(() => this.underWay.delete(tracked));
    this.underWay.add(tracked);
    return tracked;
  }

  /** An outage is logged once, and not at each try. */
  private report(error: unknown): void {
    const reason = messageOf(error);
    if (reason !== this.lastFault && !this.drain.begun.aborted) this.log.warn('Cannot take jobs', { reason });
    this.lastFault = reason;
  }
}
