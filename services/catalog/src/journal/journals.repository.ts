import type { Caller, CommittedEntry, JournalEntry, Reach } from '@jobdeck/contracts';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';

export interface Journal {
  job: string;
  /** The only attempt that may commit. */
  fence: number;
  length: number;
  closed: boolean;
}

/** The files are kept as pins. */
export type KeptReach = Omit<Reach, 'files'>;

/** For the journal of the job $1: the attempt $2 has begun, and has neither ended nor been replaced. */
export const IS_CURRENT = 'journals.job = $1 AND fence = $2 AND NOT closed';

@Injectable()
export class JournalsRepository {
  constructor(private readonly database: DataSource) {}

  /** Creates the journal if need be, and locks its row. */
  async open(transaction: EntityManager, job: string, owner: string): Promise<Journal> {
    const [journal] = await transaction.query<[Journal]>(
      `INSERT INTO journals (job, owner) VALUES ($1, $2) ON CONFLICT (job) DO UPDATE SET fence = journals.fence
       RETURNING job, fence, length, closed`,
      [job, owner],
    );
    return journal;
  }

  /** Raises the fence to at least this attempt, and pins those of `files` that the owner has sent. */
  async begin({ job, user, attempt }: Caller<'job'>, reach: KeptReach, files: string[]): Promise<Journal> {
    const [journal] = await this.database.query<[Journal]>(
      `WITH journal AS (
         INSERT INTO journals (job, owner, fence, reach) VALUES ($1, $2, $3, $4)
         ON CONFLICT (job) DO UPDATE SET fence = greatest(journals.fence, excluded.fence), reach = excluded.reach
         RETURNING job, fence, length, closed),
       pinned AS (
         INSERT INTO pins SELECT job, blob FROM journal, sent_files
         WHERE NOT closed AND owner = $2 AND blob = ANY($5) ORDER BY blob ON CONFLICT DO NOTHING)
       SELECT * FROM journal`,
      [job, user, attempt, JSON.stringify(reach), files],
    );
    return journal;
  }

  /** Null unless the attempt is current. */
  async reachOf({ job, attempt }: Caller<'job'>, manager = this.database.manager): Promise<KeptReach | null> {
    const sql = `SELECT reach FROM journals WHERE ${IS_CURRENT}`;
    return (await manager.query<{ reach: KeptReach | null }[]>(sql, [job, attempt]))[0]?.reach ?? null;
  }

  /** It writes the row, so that `appendAtOnce` can tell that someone came between. */
  async lock(transaction: EntityManager, job: string): Promise<Journal | null> {
    const [[journal]] = await transaction.query<[Journal[]]>(
      'UPDATE journals SET fence = fence WHERE job = $1 RETURNING job, fence, length, closed',
      [job],
    );
    return journal ?? null;
  }

  /** Each grant of locks writes the row, and so gives it a new version. */
  async versionIfUnbegun(job: string): Promise<string | null> {
    const sql = 'SELECT xmin::text AS version FROM journals WHERE job = $1 AND fence = 0';
    return (await this.database.query<{ version: string }[]>(sql, [job]))[0]?.version ?? null;
  }

  /** False if the row has been written since. */
  async lockVersion(transaction: EntityManager, job: string, version: string): Promise<boolean> {
    const sql = 'UPDATE journals SET fence = fence WHERE job = $1 AND xmin::text = $2';
    return (await transaction.query<[unknown, number]>(sql, [job, version]))[1] === 1;
  }

  /** True if the attempt has begun. If not, the fence goes past it, with no reach until a later one begins. */
  async forestall(job: string, owner: string, attempt: number): Promise<boolean> {
    const [{ hasBegun }] = await this.database.query<[{ hasBegun: boolean }]>(
      `INSERT INTO journals AS old (job, owner, fence) VALUES ($1, $2, $3::integer + 1) ON CONFLICT (job) DO UPDATE
       SET fence = CASE WHEN old.fence = $3 AND old.reach IS NOT NULL THEN $3 ELSE greatest(old.fence, $3 + 1) END,
         reach = CASE WHEN old.fence >= $3 THEN old.reach END
       RETURNING fence = $3 AS "hasBegun"`,
      [job, owner, attempt],
    );
    return hasBegun;
  }

  entries(job: string, after: number): Promise<CommittedEntry[]> {
    return this.database.query(
      'SELECT position, attempt, entry FROM journal_entries WHERE job = $1 AND position > $2 ORDER BY position',
      [job, after],
    );
  }

  async hasStep(transaction: EntityManager, job: string, step: number): Promise<boolean> {
    const sql = 'SELECT FROM journal_entries WHERE job = $1 AND step = $2';
    return (await transaction.query<unknown[]>(sql, [job, step])).length > 0;
  }

  async append(transaction: EntityManager, journal: Journal, entry: JournalEntry): Promise<void> {
    await transaction.query(
      `WITH entry AS (INSERT INTO journal_entries (job, position, step, attempt, entry) VALUES ($1, $2, $3, $4, $5))
       UPDATE journals SET length = $2, closed = $3::integer IS NULL WHERE job = $1`,
      [
        journal.job,
        journal.length + 1,
        entry.kind === 'step' ? entry.step : null,
        journal.fence,
        JSON.stringify(entry),
      ],
    );
  }

  /**
   * All of the commit of an entry that changes no data set, in one statement. It does nothing, and gives false,
   * unless the attempt is current, the entry is new, its blobs are pinned, and nobody else is at the journal.
   */
  async appendAtOnce(
    { job, attempt }: Caller<'job'>,
    entry: JournalEntry,
    blobs: Set<string>,
  ): Promise<boolean> {
    const appended = await this.database.query<unknown[]>(
      `WITH journal AS (
         UPDATE journals SET length = length + 1, closed = $3::integer IS NULL
         WHERE ${IS_CURRENT} AND xmin = (SELECT xmin FROM journals WHERE job = $1)
           AND NOT EXISTS (SELECT FROM journal_entries WHERE job = $1 AND step = $3)
           AND (SELECT count(*) FROM pins WHERE job = $1 AND blob = ANY($5)) = cardinality($5::text[])
         RETURNING length, fence, closed),
       released AS (DELETE FROM locks USING journal WHERE job = $1 AND closed)
       INSERT INTO journal_entries (job, position, step, attempt, entry)
       SELECT $1, length, $3, fence, $4 FROM journal RETURNING position`,
      [job, attempt, entry.kind === 'step' ? entry.step : null, JSON.stringify(entry), [...blobs]],
    );
    return appended.length > 0;
  }

  /** The row stays for a time, closed, so that a runner which wakes late cannot start the journal again. */
  async forget(transaction: EntityManager, job: string): Promise<void> {
    await transaction.query(
      `INSERT INTO journals (job, owner, closed, forgotten_at) VALUES ($1, '', true, now())
       ON CONFLICT (job) DO UPDATE SET owner = '', closed = true, forgotten_at = now()`,
      [job],
    );
    await transaction.query('DELETE FROM journal_entries WHERE job = $1', [job]);
    await transaction.query('DELETE FROM pins WHERE job = $1', [job]);
  }
}
