/** A job's hold on one of the runner's slots. */
export interface Seat {
  /** A job that is under a debugger, or only waits for a host, takes no slot. It can be away for both reasons. */
  setAway(isAway: boolean): void;
  /** Its end is in the journal, and all that is left is to tell the scheduler. */
  finish(): void;
  leave(): void;
}

/** Counts the runner's slots that have a job, or are kept for those that a claim may bring. */
export class Slots {
  busy = 0;
  private reserved = 0;
  private finishing = 0;
  private freed = (): void => undefined;

  constructor(readonly count: number) {}

  /** Below zero if jobs have come back from being away. */
  get free(): number {
    return this.count - this.busy - this.reserved;
  }

  /** One caller at a time. */
  async untilOneIsFree(): Promise<void> {
    while (this.free <= 0) await new Promise<void>((resolve) => (this.freed = resolve));
  }

  /** Returns what gives them back. */
  reserve(slots: number): () => void {
    this.reserved += slots;
    return () => {
      this.reserved -= slots;
      this.freed();
    };
  }

  occupy(): Seat {
    let reasonsToBeAway = 0;
    let isFinishing = false;
    const setAway = (isAway: boolean): void => {
      if (reasonsToBeAway === 0) this.busy--;
      reasonsToBeAway += isAway ? 1 : -1;
      if (reasonsToBeAway === 0) this.busy++;
      this.freed();
    };
    this.busy++;
    return {
      setAway,
      finish: () => {
        // Where reports do not get through, the runner must stop taking jobs.
        if (this.finishing >= this.count) return;
        this.finishing++;
        isFinishing = true;
        setAway(true);
      },
      leave: () => {
        if (isFinishing) this.finishing--;
        setAway(true);
      },
    };
  }
}
