import {
  type ClassLoad,
  type ConvertedJob,
  type JobStatus,
  labelsOf,
  noSuchJob,
  type ResultKind,
} from '@jobdeck/contracts';
import { type Insertion, insertionOf, selectListOf } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import {
  And,
  DataSource,
  type FindOperator,
  type EntityManager,
  type FindOptionsWhere,
  In,
  IsNull,
  LessThan,
  Like,
  Not,
  Raw,
} from 'typeorm';
import { jobIdOf } from './job-id.js';
import { JobRow } from './job.entity.js';

export interface JobFilter {
  /** Whose jobs may be listed. Null for everyone's. */
  owners: string[] | null;
  /** This and the name are patterns. */
  owner: string;
  name: string;
  statuses: JobStatus[] | null;
  /** Each is KEY=VALUE, or a key alone. */
  labels: string[];
  jobClass?: string;
  result?: ResultKind;
  number: number | null;
  before: number | null;
}

export type JobWithText = JobRow & { converted: ConvertedJob | null };

const STATUS_CONDITIONS: Record<JobStatus, FindOptionsWhere<JobRow>> = {
  queued: { state: In(['queued', 'closing']), startedAt: IsNull() },
  held: { state: 'held' },
  running: { state: In(['queued', 'running', 'closing']), startedAt: Not(IsNull()) },
  ended: { state: 'ended' },
};

/** As SQL, given the column that holds the outcome. */
const RESULT_CONDITIONS: Record<ResultKind, (outcome: string) => string> = {
  succeeded: (outcome) => `(${outcome} ->> 'returnCode')::int <= 4`,
  failed: (outcome) => `((${outcome} ->> 'returnCode')::int <= 4) IS NOT TRUE`,
  abend: (outcome) => `${outcome} ->> 'kind' = 'abended'`,
  'jcl-error': (outcome) => `${outcome} ->> 'kind' = 'jcl-error'`,
  canceled: (outcome) => `${outcome} ->> 'kind' = 'canceled'`,
};

@Injectable()
export class JobsRepository {
  private readonly columns: string;
  private readonly insertion: Insertion;

  constructor(private readonly database: DataSource) {
    this.columns = selectListOf(database, JobRow);
    this.insertion = insertionOf(database, JobRow);
  }

  find(number: number): Promise<JobRow | null> {
    return this.findWith(number, this.columns);
  }

  /** `position` is among the queued jobs of its class, in the order in which they start. */
  findWithPosition(number: number): Promise<(JobRow & { position: number | null }) | null> {
    return this.findWith(
      number,
      `${this.columns}, CASE WHEN state IN ('queued', 'closing') THEN (
         SELECT count(*) + 1 FROM jobs AS other WHERE state = 'queued' AND class = jobs.class
         AND (priority > jobs.priority OR (priority = jobs.priority AND number < $1))) END AS position`,
    );
  }

  /** With its text only until the first entry of its journal is recorded, which is how long the spool needs it. */
  findWithText(number: number): Promise<JobWithText | null> {
    return this.findWith(
      number,
      `${this.columns}, (SELECT converted FROM job_texts WHERE number = $1 AND recorded = 0)`,
    );
  }

  async textOf(number: number): Promise<ConvertedJob> {
    const sql = 'SELECT converted FROM job_texts WHERE number = $1';
    const [text] = await this.database.query<{ converted: ConvertedJob }[]>(sql, [number]);
    if (!text) throw noSuchJob(jobIdOf(number));
    return text.converted;
  }

  /** Newest first. */
  list(filter: JobFilter, count: number): Promise<JobRow[]> {
    const { owners, owner, name, jobClass, result, statuses, labels, number, before } = filter;
    const common: FindOptionsWhere<JobRow> = {
      owner: owners ? And(In(owners), matching(owner)) : matching(owner),
      name: matching(name),
      ...(jobClass && { class: jobClass }),
      ...(result && { outcome: Raw(RESULT_CONDITIONS[result]), endedAt: Not(IsNull()) }),
      ...(labels.length > 0 && { labels: labelled(labels) }),
      ...(before !== null && { number: LessThan(before) }),
      ...(number !== null && { number }),
    };
    const states = statuses?.map((status) => STATUS_CONDITIONS[status]) ?? [
      { state: Not('purging' as const) },
    ];
    const where = states.map((state) => ({ ...state, ...common }));
    return this.database.manager.find(JobRow, { where, order: { number: 'DESC' }, take: count });
  }

  countByClass(): Promise<Omit<ClassLoad, 'concurrency'>[]> {
    return this.database.query(`
      SELECT class AS name, count(*) FILTER (WHERE state = 'held') AS held,
        count(*) FILTER (WHERE state <> 'held' AND started_at IS NULL) AS queued,
        count(*) FILTER (WHERE state <> 'held' AND started_at IS NOT NULL) AS running
      FROM jobs WHERE state IN ('queued', 'held', 'running', 'closing') GROUP BY class`);
  }

  findAll(where: FindOptionsWhere<JobRow>, count: number): Promise<JobRow[]> {
    return this.database.manager.find(JobRow, { where, take: count });
  }

  async add(
    transaction: EntityManager,
    job: Omit<JobRow, 'number'>,
    converted: ConvertedJob,
  ): Promise<JobRow> {
    const [{ number }] = await transaction.query<[Pick<JobRow, 'number'>]>(
      `WITH job AS (${this.insertion.sql} RETURNING number)
       INSERT INTO job_texts SELECT number, $${this.insertion.count + 1} FROM job RETURNING number`,
      [...this.insertion.valuesOf(job), JSON.stringify(converted)],
    );
    return { ...job, number };
  }

  /** False if the job has gone, or no longer reflects just the first `earlier` entries of its journal. */
  async advance(earlier: number, job: JobRow, transaction = this.database.manager): Promise<boolean> {
    const end = job.state === 'ended' ? [JSON.stringify(job.outcome), job.endedAt] : [];
    const [, count] = await transaction.query<[unknown, number]>(
      `UPDATE jobs SET recorded = $3, steps = $4, spool_has_diagnostics = $5, lost_attempts = 0
         ${end.length > 0 ? ", state = 'ended', outcome = $6, ended_at = $7" : ''}
       WHERE number = $1 AND recorded = $2 AND state <> 'purging'`,
      [job.number, earlier, job.recorded, JSON.stringify(job.steps), job.spoolHasDiagnostics, ...end],
    );
    return count === 1;
  }

  /** Changes a job only if it is still as `expected` says. */
  async update(
    expected: FindOptionsWhere<JobRow> & { number: number },
    change: Partial<JobRow>,
    transaction: EntityManager = this.database.manager,
  ): Promise<boolean> {
    return (await transaction.update(JobRow, expected, change)).affected === 1;
  }

  async remove(number: number): Promise<void> {
    await this.database.manager.delete(JobRow, { number });
  }

  private async findWith<Row>(number: number, columns: string): Promise<Row | null> {
    const sql = `SELECT ${columns} FROM jobs WHERE number = $1 AND state <> 'purging'`;
    return (await this.database.query<Row[]>(sql, [number]))[0] ?? null;
  }
}

/** The first condition is that of the index, which holds only the jobs that have labels. */
function labelled(filters: string[]): FindOperator<string> {
  const labelKeys = filters.filter((filter) => !filter.includes('='));
  const pairs = filters.filter((filter) => filter.includes('='));
  // An empty condition would have the whole index read.
  const conditions = [
    "<> '{}'",
    ...(labelKeys.length > 0 ? ['?& :labelKeys'] : []),
    ...(pairs.length > 0 ? ['@> :labelPairs'] : []),
  ];
  return Raw((column) => conditions.map((condition) => `${column} ${condition}`).join(' AND '), {
    labelKeys,
    labelPairs: JSON.stringify(labelsOf(pairs)),
  }) as FindOperator<string>;
}

function matching(pattern: string): FindOperator<string> {
  return Like(
    pattern
      .replace(/[\\%_]/g, '\\$&')
      .replaceAll('*', '%')
      .replaceAll('?', '_'),
  );
}
