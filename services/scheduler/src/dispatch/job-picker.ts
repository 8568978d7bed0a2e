import { DEFAULT_JOB_CLASS, journalMessages, type OutputOf } from '@jobdeck/contracts';
import { Bus, ServiceCredential, Settings } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { jobIdOf } from '../jobs/job-id.js';
import type { JobRow } from '../jobs/job.entity.js';
import { JobsRepository } from '../jobs/jobs.repository.js';
import { CapacityService } from './capacity.service.js';
import { classesOf } from './pool-classes.js';
import {
  type Barred,
  type ClassCount,
  type Duplicate,
  hasLongLine,
  QueueRepository,
} from './queue.repository.js';
import { Room } from './room.js';

type Acquired = OutputOf<typeof journalMessages.acquire>;

/** Usually the first job can start, so the view into the queue widens only as far as it must. */
const FIRST_VIEW = 2;
const WIDENING = 16;
/** Every other claim waits behind this one. */
const CATALOG_CALL = { timeoutSeconds: 5 };

export interface Choice {
  jobs: JobRow[];
  /** The jobs that now wait for something else than they did. */
  changed: number[];
  /** The classes in which other jobs are queued. */
  backlog: ClassCount[];
  /** Many more jobs wait for just such a runner. */
  isLineLong: boolean;
}

/**
 * Chooses the first job of a runner's pools whose class and groups have room, whose name is free and which gets all its locks.
 * Behind a long line, it fills the runner's other slots with the jobs that follow.
 */
@Injectable()
export class JobPicker {
  constructor(
    private readonly bus: Bus,
    private readonly credential: ServiceCredential,
    private readonly queue: QueueRepository,
    private readonly jobs: JobsRepository,
    private readonly capacity: CapacityService,
    private readonly settings: Settings,
  ) {}

  async pick(transaction: EntityManager, pools: string[], slots: number): Promise<Choice> {
    const delayed = await this.findDuplicates(transaction);
    const duplicates = delayed.map(({ number }) => number);
    const changed = await this.markNameWaiting(transaction, delayed);
    const fullClasses: string[] = [];
    const room = new Room();
    const counts = await this.queue.countForClaim(transaction);
    for (const { class: name, started } of counts) {
      const { concurrency } = this.settings.site.classes[name] ?? DEFAULT_JOB_CLASS;
      room.limit(concurrency - started, (job) => job.class === name);
      if (started < concurrency) continue;
      fullClasses.push(name);
      const reason = `its turn in class ${name}, which runs ${concurrency} at a time`;
      changed.push(...(await this.queue.markClassWaiting(transaction, name, reason, duplicates)));
    }
    const barred: Barred = { fullClasses, fullOwners: [], duplicates };
    for (const { group, limit, used, members } of await this.capacity.groups(transaction)) {
      room.limit(limit - used, (job) => members.includes(job.owner));
      if (used < limit) continue;
      const reason = `its turn in group ${group}, which runs ${limit} at a time (quotas.${group}.runningJobs)`;
      changed.push(...(await this.queue.markOwnersWaiting(transaction, members, reason, barred)));
      barred.fullOwners.push(...members);
    }
    const classes = classesOf(this.settings.site, pools);
    const isLineLong = counts.some(
      (count) => hasLongLine(count) && classes.names.includes(count.class) === classes.areChosen,
    );
    // While the line is short, idle runners get a share of it.
    const most = isLineLong ? slots : 1;
    for (let view = Math.max(FIRST_VIEW, most); ; view *= WIDENING) {
      const head = await this.queue.head(transaction, classes, barred, view);
      const { granted, waiting } = await this.acquire(head);
      if (granted === null && head.length === view) continue;
      changed.push(...(await this.markLockWaiting(transaction, head, waiting)));
      const first = head.findIndex(({ number }) => jobIdOf(number) === granted);
      const jobs = first < 0 ? [] : room.admit(head.slice(first, first + most));
      const backlog = counts.filter(
        (one) => one.queued > jobs.filter((job) => job.class === one.class).length,
      );
      return { jobs, changed, backlog, isLineLong };
    }
  }

  /** A claim that failed may have got the job its locks. The next claim would use them, but none comes for a held job. */
  async giveBackLocks({ number, locks }: JobRow): Promise<void> {
    if (locks.length === 0) return;
    const [id, credential] = [jobIdOf(number), await this.credential.get()];
    const { grant } = await this.bus.call(journalMessages.grant, credential, { id }, CATALOG_CALL);
    if (grant) await this.bus.call(journalMessages.unlock, credential, { id, grant }, CATALOG_CALL);
  }

  private async findDuplicates(transaction: EntityManager): Promise<Duplicate[]> {
    const classes = Object.entries(this.settings.site.classes)
      .filter(([, { delayDuplicateNames }]) => delayDuplicateNames)
      .map(([name]) => name);
    return classes.length > 0 ? this.queue.duplicates(transaction, classes) : [];
  }

  private async markNameWaiting(transaction: EntityManager, duplicates: Duplicate[]): Promise<number[]> {
    const changed: number[] = [];
    for (const { number, name, holder, holderWaits, waitingFor: earlier } of duplicates) {
      const waitingFor = waitFor(`the job name ${name}`, jobIdOf(holder), holderWaits);
      if (waitingFor === earlier) continue;
      await this.jobs.update({ number }, { waitingFor }, transaction);
      changed.push(number);
    }
    return changed;
  }

  private async acquire(head: JobRow[]): Promise<Acquired> {
    const [first] = head;
    if (!first?.locks.length) return { granted: first ? jobIdOf(first.number) : null, waiting: [] };
    const requests = head.map(({ number, owner, ownerRole, locks }) => ({
      job: jobIdOf(number),
      owner: { user: owner, role: ownerRole },
      locks,
    }));
    return this.bus.call(journalMessages.acquire, await this.credential.get(), requests, CATALOG_CALL);
  }

  private async markLockWaiting(
    transaction: EntityManager,
    head: JobRow[],
    waiting: Acquired['waiting'],
  ): Promise<number[]> {
    const rows = new Map(head.map((row) => [jobIdOf(row.number), row]));
    const changed: number[] = [];
    for (const { job, name, holder, holderWaits } of waiting) {
      const row = rows.get(job);
      const waitingFor = waitFor(name, holder, holderWaits);
      if (!row || row.waitingFor === waitingFor) continue;
      await this.jobs.update({ number: row.number }, { waitingFor }, transaction);
      changed.push(row.number);
    }
    return changed;
  }
}

function waitFor(what: string, holder: string, holderWaits: boolean): string {
  return `${what}, ${holderWaits ? 'behind' : 'held by'} ${holder}`;
}
