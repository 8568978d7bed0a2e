import { setTimeout as sleep } from 'node:timers/promises';

const SHORTEST_PAUSE_MS = 5;
const LONGEST_PAUSE_MS = 5000;
/** Polling so makes a wait at most a quarter longer, and its number of calls grows with the logarithm of its length. */
const SHARE_OF_TIME = 0.25;

/** Yields at once, then after ever longer pauses, until `seconds` are over. An abort throws. */
export async function* backingOff(signal: AbortSignal, seconds = Infinity): AsyncIterable<void> {
  const start = performance.now();
  for (;;) {
    signal.throwIfAborted();
    yield;
    const elapsed = performance.now() - start;
    if (elapsed >= seconds * 1000) return;
    const pause = Math.min(Math.max(SHORTEST_PAUSE_MS, elapsed * SHARE_OF_TIME), LONGEST_PAUSE_MS);
    await sleep(pause, undefined, { signal });
  }
}

/** Stops waiting when the signal aborts. The work goes on. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}
