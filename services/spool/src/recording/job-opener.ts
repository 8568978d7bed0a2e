import { type Credential, schedulerMessages } from '@jobdeck/contracts';
import { Bus } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { AdditionsRepository } from '../store/additions.repository.js';
import { SpoolJobsRepository } from '../store/spool-jobs.repository.js';
import type { SpoolJobRow } from '../store/spool.entity.js';
import { openingOf } from './additions.js';

/** A job enters the spool when someone first speaks of it, so a submit does not wait for this service. */
@Injectable()
export class JobOpener {
  constructor(
    private readonly bus: Bus,
    private readonly jobs: SpoolJobsRepository,
    private readonly additions: AdditionsRepository,
  ) {}

  /** The scheduler is asked with the caller's own rights, and so also settles how `id` is spelt. */
  async open(caller: Credential, id: string): Promise<SpoolJobRow> {
    const known = await this.jobs.find(id);
    if (known) return known;
    const opening = openingOf(await this.bus.call(schedulerMessages.describe, caller, { id }));
    return (await this.additions.create(opening)) ? opening.job : this.open(caller, opening.job.id);
  }
}
