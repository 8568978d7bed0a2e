import { type EndEntry, isLibraryLock, type LockRequest } from '@jobdeck/contracts';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { DatasetAccess } from '../datasets/access.js';
import { type Decision, decideLocks } from '../locks/lock-queue.js';
import { LocksRepository } from '../locks/locks.repository.js';
import { JournalsRepository } from './journals.repository.js';

/** The two ends of a job in the catalog, which are the scheduler's to decide. */
@Injectable()
export class JobLifeService {
  constructor(
    private readonly database: DataSource,
    private readonly journals: JournalsRepository,
    private readonly locks: LocksRepository,
    private readonly access: DatasetAccess,
  ) {}

  async acquire(requests: LockRequest[]): Promise<Decision> {
    const queue = await Promise.all(requests.map((request) => this.withinRights(request)));
    return this.database.transaction(async (transaction) => {
      await this.locks.freeze(transaction);
      const names = new Set(queue.flatMap(({ locks }) => locks.map(({ name }) => name)));
      const decision = decideLocks(queue, await this.locks.heldOn(transaction, [...names]));
      const winner = queue.find(({ job }) => job === decision.granted);
      if (winner?.locks.length) {
        // A request that comes late, after its job was closed, must leave no lock behind.
        const { closed } = await this.journals.open(transaction, winner.job, winner.owner.user);
        if (!closed) await this.locks.grant(transaction, winner.job, winner.locks);
      }
      return decision;
    });
  }

  async unlock(job: string, grant: string): Promise<void> {
    await this.database.transaction(async (transaction) => {
      if (await this.journals.lockVersion(transaction, job, grant))
        await this.locks.releaseAll(transaction, job);
    });
  }

  async close(job: string, owner: string, entry: EndEntry): Promise<void> {
    await this.database.transaction(async (transaction) => {
      const journal = await this.journals.open(transaction, job, owner);
      if (journal.closed) return;
      await this.journals.append(transaction, journal, entry);
      await this.locks.releaseAll(transaction, job);
    });
  }

  async forget(job: string): Promise<void> {
    await this.database.transaction(async (transaction) => {
      await this.journals.forget(transaction, job);
      await this.locks.releaseAll(transaction, job);
    });
  }

  /** Naming another user's data set must not keep its owner's jobs waiting, nor a reader keep out other readers. */
  private async withinRights(request: LockRequest): Promise<LockRequest> {
    // Only the host knows the rights to one of its own libraries.
    const locks = request.locks.filter(({ name }) => isLibraryLock(name));
    for (const { name, mode } of request.locks.filter((lock) => !isLibraryLock(lock.name))) {
      // The lock on a member, LIBRARY.(MEMBER), goes by the rights to its library.
      const { access } = await this.access.judge(request.owner, name.replace(/\.\(.*\)$/, ''));
      if (access !== 'NONE') locks.push({ name, mode: access === 'READ' ? 'shared' : mode });
    }
    return { ...request, locks };
  }
}
