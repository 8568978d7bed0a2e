import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { type Addition, chunksOf, textsOf } from './addition.js';
import { FilesRepository, insertFiles } from './files.repository.js';
import { WHOLE_JOB } from './spool.entity.js';

/** Follows a query `job` that writes the parameters $1 to $7, and gives the id. */
const WITH_FILES_AND_DIAGNOSTICS = `
  file AS (${insertFiles('job', '$8')} RETURNING key, step, dd_name),
  diagnostic AS (INSERT INTO diagnostics SELECT * FROM job, unnest($9::integer[], $10::json[]))`;

@Injectable()
export class AdditionsRepository {
  constructor(
    private readonly database: DataSource,
    private readonly files: FilesRepository,
  ) {}

  /** All that a job has so far, in one statement. False if another replica has just added the job. */
  async create(addition: Addition): Promise<boolean> {
    const texts = textsOf(addition.lines);
    const chunks = texts.flatMap(({ ddName, text }) => chunksOf(text).map((chunk) => ({ ddName, ...chunk })));
    const files = addition.files.map((file) => {
      if (file.step !== WHOLE_JOB) return file;
      const own = chunks.filter(({ ddName }) => ddName === file.ddName);
      return {
        ...file,
        bytes: own.at(-1)?.endsAt ?? 0,
        records: own.reduce((sum, one) => sum + one.records, 0),
      };
    });
    const added = await this.database.query<unknown[]>(
      `WITH job AS (
         INSERT INTO jobs (id, header, totals, attempt, recorded, last_step, ended) VALUES ($1, $2, $3, $4, $5, $6, $7)
         ON CONFLICT DO NOTHING RETURNING id),
       ${WITH_FILES_AND_DIAGNOSTICS},
       chunk AS (
         INSERT INTO chunks SELECT key, ends_at, text
         FROM unnest($11::text[], $12::bigint[], $13::bytea[]) AS chunk (dd_name, ends_at, text)
         JOIN file USING (dd_name) WHERE step = ${WHOLE_JOB})
       SELECT FROM job`,
      [
        ...parametersOf({ ...addition, files }),
        chunks.map(({ ddName }) => ddName),
        chunks.map(({ endsAt }) => endsAt),
        chunks.map(({ text }) => text),
      ],
    );
    return added.length > 0;
  }

  /** For a job whose row the transaction has locked. */
  async apply(transaction: EntityManager, addition: Addition): Promise<void> {
    await transaction.query(
      `WITH job AS (
         UPDATE jobs SET (header, totals, attempt, recorded, last_step, ended) = ($2, $3, $4, $5, $6, $7)
         WHERE id = $1 RETURNING id),
       ${WITH_FILES_AND_DIAGNOSTICS}
       SELECT`,
      parametersOf(addition),
    );
    for (const { ddName, text } of textsOf(addition.lines))
      await this.files.append(transaction, { job: addition.job.id, step: WHOLE_JOB, ddName }, text);
  }
}

function parametersOf({ job, files, diagnostics }: Addition): unknown[] {
  const { id, header, totals, attempt, recorded, lastStep, ended } = job;
  return [
    ...[id, JSON.stringify(header), JSON.stringify(totals), attempt, recorded, lastStep, ended],
    JSON.stringify(files),
    diagnostics.map(({ position }) => position),
    diagnostics.map(({ found }) => JSON.stringify(found)),
  ];
}
