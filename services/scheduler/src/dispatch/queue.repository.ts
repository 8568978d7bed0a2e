import type { ConvertedJob } from '@jobdeck/contracts';
import { inTurn, selectListOf } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { JobRow } from '../jobs/job.entity.js';
import type { ClassChoice } from './pool-classes.js';

/** Leases go by the database's clock, which all replicas share. A claim's wait for its turn is no part of one. */
const LEASE_END = 'clock_timestamp() + make_interval(secs => $3)';

/** For the jobs of a `ClassChoice`, given as the first two parameters. */
const IS_QUEUED_IN = "state = 'queued' AND (class = ANY($1)) = $2";

export interface ClassCount {
  class: string;
  queued: number;
  /** Those of the queued that are not known to wait for more than a runner. */
  ready: number;
  /** A job between attempts keeps its place among these. */
  started: number;
}

/** Where this many jobs wait only for a runner, a runner may fill all its slots at once. */
const LONG_LINE = 32;

export function hasLongLine({ ready }: ClassCount): boolean {
  return ready >= LONG_LINE;
}

export interface Attempt {
  row: JobRow;
  converted: ConvertedJob;
}

/** A waiting job, and the job of the same name that goes just before it. */
export interface Duplicate extends Pick<JobRow, 'number' | 'name' | 'waitingFor'> {
  holder: number;
  holderWaits: boolean;
}

/** The jobs that cannot start now, whatever their locks. */
export interface Barred {
  fullClasses: string[];
  /** The members of groups that are at their quota. */
  fullOwners: string[];
  duplicates: number[];
}

@Injectable()
export class QueueRepository {
  /** One transaction has the lock and the next stands ready. More would leave no connection for heartbeats. */
  private lastTwo: [Promise<unknown>, Promise<unknown>] = [Promise.resolve(), Promise.resolve()];
  private readonly selectJobs: string;

  constructor(private readonly database: DataSource) {
    this.selectJobs = `SELECT ${selectListOf(database, JobRow)} FROM jobs`;
  }

  /** Claims, and changes to waiting jobs, take turns. That is what makes order and class limits exact. */
  exclusively<Result>(work: (transaction: EntityManager) => Promise<Result>): Promise<Result> {
    const [earlier, last] = this.lastTwo;
    const done = earlier.then(() => inTurn(this.database, 'scheduler.queue', work));
    this.lastTwo = [last, done.catch(() => undefined)];
    return done;
  }

  async lockJob(transaction: EntityManager, number: number): Promise<JobRow | null> {
    const sql = `${this.selectJobs} WHERE number = $1 AND state <> 'purging' FOR UPDATE`;
    return (await transaction.query<JobRow[]>(sql, [number]))[0] ?? null;
  }

  async hasQueuedJobs({ names, areChosen }: ClassChoice): Promise<boolean> {
    const sql = `SELECT FROM jobs WHERE ${IS_QUEUED_IN} ORDER BY priority DESC, number LIMIT 1`;
    return (await this.database.query<unknown[]>(sql, [names, areChosen])).length > 0;
  }

  countByClass(): Promise<{ class: string; queued: number; running: number }[]> {
    return this.database.query(`
      SELECT class, count(*) - count(started_at) AS queued, count(started_at) AS running
      FROM jobs WHERE state IN ('queued', 'running') GROUP BY class`);
  }

  async countStartedByOwner(transaction = this.database.manager): Promise<Map<string, number>> {
    const rows = await transaction.query<{ owner: string; count: number }[]>(`
      SELECT owner, count(*) FROM jobs WHERE state IN ('queued', 'running') AND started_at IS NOT NULL
      GROUP BY owner`);
    return new Map(rows.map(({ owner, count }) => [owner, count]));
  }

  async countWaiting(transaction: EntityManager, jobClass: string): Promise<number> {
    const sql = "SELECT count(*) FROM jobs WHERE state IN ('queued', 'held') AND class = $1";
    return (await transaction.query<[{ count: number }]>(sql, [jobClass]))[0].count;
  }

  countForClaim(transaction: EntityManager): Promise<ClassCount[]> {
    return transaction.query(
      `SELECT class, count(*) FILTER (WHERE state = 'queued') AS queued,
         count(*) FILTER (WHERE state = 'queued' AND waiting_for IS NULL) AS ready,
         count(started_at) FILTER (WHERE pooled_attempt IS DISTINCT FROM attempt) AS started
       FROM jobs WHERE state IN ('queued', 'running') GROUP BY class`,
      [],
    );
  }

  async countPooledBeside(transaction: EntityManager, number: number): Promise<number> {
    const sql =
      "SELECT count(*) FROM jobs WHERE state = 'running' AND pooled_attempt = attempt AND number <> $1";
    return (await transaction.query<[{ count: number }]>(sql, [number]))[0].count;
  }

  async setPooled(
    transaction: EntityManager,
    number: number,
    attempt: number,
    isPooled: boolean,
  ): Promise<void> {
    const sql = 'UPDATE jobs SET pooled_attempt = $3 WHERE number = $1 AND attempt = $2';
    await transaction.query(sql, [number, attempt, isPooled ? attempt : null]);
  }

  /** A job that has started has its name, and the others get it as they came. A held job stands aside. */
  duplicates(transaction: EntityManager, classes: string[]): Promise<Duplicate[]> {
    return transaction.query(
      `SELECT number, name, waiting_for AS "waitingFor", holder, holder_waits AS "holderWaits" FROM (
         SELECT number, name, waiting_for, started_at,
           lag(number) OVER turns AS holder, lag(started_at IS NULL) OVER turns AS holder_waits
         FROM jobs WHERE state IN ('queued', 'running') AND class = ANY($1)
         WINDOW turns AS (PARTITION BY name ORDER BY started_at IS NULL, number)
       ) AS job WHERE started_at IS NULL AND holder IS NOT NULL`,
      [classes],
    );
  }

  /** The head of the queue: by priority, then first come, first served. */
  head(transaction: EntityManager, classes: ClassChoice, barred: Barred, count: number): Promise<JobRow[]> {
    const { fullClasses, fullOwners, duplicates } = barred;
    return transaction.query(
      `${this.selectJobs} WHERE ${IS_QUEUED_IN} AND number <> ALL($5)
         AND (started_at IS NOT NULL OR (class <> ALL($3) AND owner <> ALL($4)))
       ORDER BY priority DESC, number LIMIT $6`,
      [classes.names, classes.areChosen, fullClasses, fullOwners, duplicates, count],
    );
  }

  /** Returns the numbers of the jobs for which that is news. Those in `except` have a reason of their own. */
  async markClassWaiting(
    transaction: EntityManager,
    jobClass: string,
    reason: string,
    except: number[],
  ): Promise<number[]> {
    const [rows] = await transaction.query<[{ number: number }[]]>(
      `UPDATE jobs SET waiting_for = $2
       WHERE state = 'queued' AND class = $1 AND started_at IS NULL AND waiting_for IS DISTINCT FROM $2
         AND number <> ALL($3)
       RETURNING number`,
      [jobClass, reason, except],
    );
    return rows.map(({ number }) => number);
  }

  /** The same for the jobs of these owners that nothing else bars. */
  async markOwnersWaiting(
    transaction: EntityManager,
    owners: string[],
    reason: string,
    { fullClasses, fullOwners, duplicates }: Barred,
  ): Promise<number[]> {
    const [rows] = await transaction.query<[{ number: number }[]]>(
      `UPDATE jobs SET waiting_for = $2
       WHERE state = 'queued' AND owner = ANY($1) AND started_at IS NULL AND waiting_for IS DISTINCT FROM $2
         AND class <> ALL($3) AND owner <> ALL($4) AND number <> ALL($5)
       RETURNING number`,
      [owners, reason, fullClasses, fullOwners, duplicates],
    );
    return rows.map(({ number }) => number);
  }

  /** Leaves out a job that has left the queue meanwhile: the journal of its last attempt may have ended it. */
  async startAttempts(transaction: EntityManager, jobs: JobRow[], leaseSeconds: number): Promise<Attempt[]> {
    if (jobs.length === 0) return [];
    const now = new Date();
    const [rows] = await transaction.query<
      [(Pick<JobRow, 'number' | 'attempt'> & Pick<Attempt, 'converted'>)[]]
    >(
      `UPDATE jobs SET state = 'running', attempt = attempt + 1, lease_until = ${LEASE_END},
         started_at = coalesce(started_at, $2), waiting_for = NULL
       WHERE number = ANY($1) AND state = 'queued'
       RETURNING number, attempt, (SELECT converted FROM job_texts WHERE number = jobs.number)`,
      [jobs.map(({ number }) => number), now, leaseSeconds],
    );
    return jobs.flatMap((job) =>
      rows
        .filter(({ number }) => number === job.number)
        .map(({ attempt, converted }) => ({
          row: { ...job, state: 'running' as const, attempt, startedAt: job.startedAt ?? now },
          converted,
        })),
    );
  }

  /** Null if that attempt no longer has the job. */
  async renewLease(number: number, attempt: number, seconds: number): Promise<{ cancel: boolean } | null> {
    const [[row]] = await this.database.query<[{ cancel: boolean }[]]>(
      `UPDATE jobs SET lease_until = ${LEASE_END}
       WHERE number = $1 AND attempt = $2 AND state = 'running' RETURNING cancel_requested AS cancel`,
      [number, attempt, seconds],
    );
    return row ?? null;
  }
}
