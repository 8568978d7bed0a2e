import { setTimeout as sleep } from 'node:timers/promises';
import type { TargetSettings } from '@jobdeck/contracts';

const REMEMBERED = 8;
/** Below one, so that the pause shrinks again when the host gets faster. */
const SHARE_OF_QUICKEST = 0.85;
const LONGEST_PAUSE_MS = 2000;

/** How long a target's generated jobs take. Asking for a job's state much sooner would only load the host. */
export class Pace {
  private recent: number[] = [];

  get pauseMs(): number {
    if (this.recent.length < REMEMBERED) return 0;
    return Math.min(Math.min(...this.recent) * SHARE_OF_QUICKEST, LONGEST_PAUSE_MS);
  }

  note(milliseconds: number): void {
    this.recent = [...this.recent, milliseconds].slice(-REMEMBERED);
  }

  /** Pauses, and then waits for a job that has just been submitted. */
  async after<Result>(wait: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    const start = performance.now();
    await sleep(this.pauseMs, undefined, { signal });
    const result = await wait();
    this.note(performance.now() - start);
    return result;
  }
}

const paces = new WeakMap<TargetSettings, Pace>();

export function paceOf(target: TargetSettings): Pace {
  const pace = paces.get(target) ?? new Pace();
  paces.set(target, pace);
  return pace;
}
