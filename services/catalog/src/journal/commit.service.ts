import {
  type Caller,
  type DatasetChange,
  datasetNameProblem,
  isMemberName,
  type JournalEntry,
  type Lock,
  type LockConflict,
  lockNameOf,
  type Reach,
} from '@jobdeck/contracts';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { DatasetAccess } from '../datasets/access.js';
import { DatasetsRepository } from '../datasets/datasets.repository.js';
import { LocksRepository } from '../locks/locks.repository.js';
import { StorageQuotas } from '../quotas/storage-quotas.js';
import { JobReach } from './job-reach.js';
import { type Journal, JournalsRepository } from './journals.repository.js';
import { PinsRepository } from './pins.repository.js';
import { fenced, runnerFault } from './refusals.js';

type Attempt = Caller<'job'>;

/** All that an attempt does behind the fence. The journal's row lock puts these in one order. */
@Injectable()
export class CommitService {
  constructor(
    private readonly database: DataSource,
    private readonly journals: JournalsRepository,
    private readonly pins: PinsRepository,
    private readonly locks: LocksRepository,
    private readonly datasets: DatasetsRepository,
    private readonly access: DatasetAccess,
    private readonly reach: JobReach,
    private readonly quotas: StorageQuotas,
  ) {}

  /** The fence is raised before the entries are read, so no earlier attempt can add one unseen. */
  async begin(attempt: Attempt, reach: Reach): Promise<JournalEntry[]> {
    const journal = await this.reach.begin(attempt, reach);
    const entries = journal.length === 0 ? [] : await this.journals.entries(attempt.job, 0);
    if (journal.closed && entries.length === 0) throw fenced(attempt);
    return entries.map(({ entry }) => entry);
  }

  async commit(attempt: Attempt, entry: JournalEntry): Promise<void> {
    if (entry.changes.length === 0 && (await this.journals.appendAtOnce(attempt, entry, blobsOf(entry))))
      return;
    await this.database.transaction(async (transaction) => {
      const journal = await this.enter(transaction, attempt);
      const isRepeat =
        entry.kind === 'end'
          ? journal.closed
          : journal.length > 0 && (await this.journals.hasStep(transaction, journal.job, entry.step));
      if (isRepeat) return;
      if (journal.closed) throw fenced(attempt);
      await this.requireRights(transaction, attempt, entry);
      const names = entry.changes.map(({ name }) => name);
      await this.quotas.within(transaction, { names, by: 'job' }, () =>
        this.datasets.apply(transaction, entry.changes, attempt.user),
      );
      await this.journals.append(transaction, journal, entry);
      if (entry.kind === 'end') await this.locks.releaseAll(transaction, journal.job);
    });
  }

  async lock(attempt: Attempt, { name, mode }: Lock): Promise<LockConflict | null> {
    // The lock for updating a cluster is named CLUSTER.(UPDATE).
    const dataset = name.replace(/\.\(.*/, '');
    await this.reach.requireRight(attempt, mode === 'shared' ? 'READ' : 'UPDATE', dataset);
    const isNew = (await this.reach.outside(attempt, [dataset])).size > 0;
    if (isNew && !(await this.reach.mayAskAbout(attempt, dataset)))
      throw runnerFault(attempt, `claims ${dataset}, which its plan does not name`);
    const lock = { name: lockNameOf(name), mode };
    return this.database.transaction(async (transaction) => {
      await this.locks.freeze(transaction);
      if ((await this.enter(transaction, attempt)).closed) throw fenced(attempt);
      const conflict = await this.locks.conflictWith(transaction, lock, attempt.job);
      if (!conflict) await this.locks.grant(transaction, attempt.job, [lock]);
      return conflict;
    });
  }

  private async enter(transaction: EntityManager, attempt: Attempt): Promise<Journal> {
    const journal = await this.journals.lock(transaction, attempt.job);
    if (journal?.fence !== attempt.attempt) throw fenced(attempt);
    return journal;
  }

  /** The engine keeps to these rules. They are checked here since a runner is where users' code runs. */
  private async requireRights(
    transaction: EntityManager,
    attempt: Attempt,
    entry: JournalEntry,
  ): Promise<void> {
    if (!(await this.pins.hasAll(transaction, attempt.job, blobsOf(entry)))) {
      throw runnerFault(attempt, 'refers to content that it neither read nor wrote');
    }
    if (entry.changes.length === 0) return;
    const held = await this.locks.heldOn(
      transaction,
      entry.changes.map(({ name }) => lockNameOf(name)),
    );
    const locked = new Set(held.filter(({ job }) => job === attempt.job).map(({ name }) => name));
    for (const change of entry.changes) {
      const member = change.action === 'define' ? null : change.member;
      if (datasetNameProblem(change.name) || (member !== null && !isMemberName(member))) {
        throw runnerFault(attempt, `changes ${change.name} under a name that is not valid`);
      }
      await this.requireAccess(transaction, attempt, change);
      if (!locked.has(lockNameOf(change.name)))
        throw runnerFault(attempt, `changes ${change.name} without its lock`);
      if (change.action === 'define') await this.reach.requireKnownLinks(transaction, attempt, change);
    }
  }

  private async requireAccess(
    transaction: EntityManager,
    attempt: Attempt,
    change: DatasetChange,
  ): Promise<void> {
    if ((await this.access.judge(attempt, change.name)).access === 'ALTER') return;
    const deletes = change.action === 'delete' && change.member === null;
    const isKept = !deletes && (await this.datasets.find(change.name, transaction)) !== null;
    await this.reach.requireRight(attempt, isKept ? 'UPDATE' : 'ALTER', change.name);
  }
}

function blobsOf(entry: JournalEntry): Set<string> {
  const written = entry.changes.flatMap((change) => (change.action === 'write' ? [change.content] : []));
  const passed =
    entry.kind === 'step' ? entry.passed.flatMap((dataset) => [dataset, ...dataset.members]) : [];
  const spooled = entry.kind === 'step' ? [...entry.outputs, ...entry.submissions] : [];
  const delivered = entry.kind === 'step' ? (entry.delivered ?? []) : [];
  return new Set([
    ...[...written, ...passed.flatMap(({ content }) => content ?? []), ...spooled].map(({ blob }) => blob),
    ...delivered.map(({ sha256 }) => sha256),
  ]);
}
