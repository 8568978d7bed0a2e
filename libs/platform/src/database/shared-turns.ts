import { context } from '@opentelemetry/api';
import type { DataSource, EntityManager } from 'typeorm';
import { unavailable } from '../faults.js';
import { inTime } from '../lifecycle/in-time.js';
import { inTurn } from './locks.js';

/** So that the first of a burst do not wait long for the last. */
const MOST_IN_A_TURN = 32;
/** A connection can hang for minutes. After this time the next turn goes ahead on another. */
const TURN_MS = 2000;
/** Well before its caller gives up, so that work is not begun after it has been reported as failed. */
const MOST_WAIT_MS = 10_000;

interface Waiting {
  since: number;
  /** Gives what to call once its transaction has committed. */
  work(transaction: EntityManager): Promise<() => void>;
  reject(error: unknown): void;
}

/**
 * `inTurn` for work that comes in bursts. What arrives during one transaction shares the next, and so one commit
 * and one connection. Work may be run a second time, so it must change nothing but the database.
 */
export class SharedTurns {
  private readonly waiting: Waiting[] = [];
  private isBusy = false;

  constructor(
    private readonly database: DataSource,
    private readonly name: string,
  ) {}

  run<Result>(work: (transaction: EntityManager) => Promise<Result>): Promise<Result> {
    const inOwnTrace = context.bind(context.active(), work);
    return new Promise((resolve, reject) => {
      this.waiting.push({
        since: performance.now(),
        work: (transaction) => inOwnTrace(transaction).then((result) => () => resolve(result)),
        reject,
      });
      if (!this.isBusy) void this.serve();
    });
  }

  private async serve(): Promise<void> {
    this.isBusy = true;
    while (this.dropOverdue() > 0) {
      const batch = this.waiting.splice(0, MOST_IN_A_TURN);
      await inTime(() => this.commit(batch), TURN_MS).catch(() => undefined);
    }
    this.isBusy = false;
  }

  /** Gives the number that still wait. */
  private dropOverdue(): number {
    while (this.waiting[0] && performance.now() - this.waiting[0].since > MOST_WAIT_MS)
      this.waiting.shift()?.reject(unavailable('PostgreSQL does not keep up'));
    return this.waiting.length;
  }

  private async commit(batch: Waiting[]): Promise<void> {
    let isAtWork = false;
    try {
      const answers = await inTurn(this.database, this.name, async (transaction) => {
        isAtWork = true;
        const answers: (() => void)[] = [];
        for (const one of batch) answers.push(await one.work(transaction));
        isAtWork = false;
        return answers;
      });
      for (const answer of answers) answer();
    } catch (error) {
      // One must not fail for another. A commit that fails may have taken effect, though, and is not repeated.
      if (isAtWork && batch.length > 1) for (const one of batch) await this.commit([one]);
      else for (const one of batch) one.reject(error);
    }
  }
}
