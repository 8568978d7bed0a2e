import { type Assignment, type Credential, hasCode, notices, schedulerMessages } from '@jobdeck/contracts';
import { type Bus, inTrace, type Notices } from '@jobdeck/platform';

const BEATS_PER_LEASE = 5;

/**
 * An attempt's hold on its job. A beat that goes unanswered does not stop the attempt: if the job has
 * gone to another runner meanwhile, the fence keeps this one from committing.
 */
export class Lease implements Credential {
  token: string;
  /** From the start of a step until its commit. */
  isInStep = false;
  private readonly cancelled = new AbortController();
  private readonly lost = new AbortController();
  private readonly beats: NodeJS.Timeout;
  private readonly stopListening: () => void;

  constructor(
    private readonly bus: Bus,
    notifier: Notices,
    assignment: Assignment,
  ) {
    this.token = assignment.token;
    if (assignment.cancel) this.cancelled.abort();
    this.stopListening = notifier.listen(notices.cancelRequested(assignment.job.id), () => void this.beat());
    this.beats = setInterval(() => void this.beat(), (assignment.leaseSeconds * 1000) / BEATS_PER_LEASE);
  }

  /** The user has cancelled the job. */
  get cancel(): AbortSignal {
    return this.cancelled.signal;
  }

  /** The job is no longer this attempt's, or the runner is stopping. */
  get abandon(): AbortSignal {
    return this.lost.signal;
  }

  giveUp(): void {
    this.lost.abort();
  }

  release(): void {
    clearInterval(this.beats);
    this.stopListening();
  }

  private async beat(): Promise<void> {
    try {
      const { token, cancel } = await inTrace(undefined, () =>
        this.bus.call(schedulerMessages.heartbeat, this, {}),
      );
      this.token = token;
      if (cancel) this.cancelled.abort();
    } catch (error) {
      if (hasCode(error, 'fenced', 'not-signed-in')) this.lost.abort(error);
    }
  }
}
