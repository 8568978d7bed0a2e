import type { JobRow } from '../jobs/job.entity.js';

type Candidate = Pick<JobRow, 'class' | 'owner' | 'locks'>;

/** How many more jobs the classes and the groups' quotas let start, during one claim. */
export class Room {
  private readonly limits: { left: number; covers: (job: Candidate) => boolean }[] = [];

  limit(left: number, covers: (job: Candidate) => boolean): void {
    this.limits.push({ left, covers });
  }

  /**
   * The first job has been chosen, and has its locks. The others go with it up to the first that needs a lock or
   * has no room, so that none overtakes a job which a claim of its own might have started.
   */
  admit<Job extends Candidate>(jobs: Job[]): Job[] {
    const end = jobs.findIndex((job, index) => {
      const limits = this.limits.filter(({ covers }) => covers(job));
      for (const limit of limits) limit.left--;
      return index > 0 && (job.locks.length > 0 || limits.some(({ left }) => left < 0));
    });
    return end < 0 ? jobs : jobs.slice(0, end);
  }
}
