import { selectListOf } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { chunksOf, type NewFile } from './addition.js';
import { FileRow, WHOLE_JOB } from './spool.entity.js';

const CHUNKS_PER_READ = 16;

export type FileName = Pick<FileRow, 'job' | 'step' | 'ddName'>;

export interface CapturedOutput extends Pick<FileRow, 'step' | 'ddName'> {
  text: string;
  truncated: boolean;
}

/** SQL that adds files, in their order. `job` is a table with the job's id, and `files` has them as JSON. */
export function insertFiles(job: string, files: string): string {
  return `INSERT INTO files (job, step, dd_name, output_class, asa, attempt, blob, bytes, records)
    SELECT * FROM ${job}, json_to_recordset(${files}) AS file (
      step integer, "ddName" text, "outputClass" text, asa boolean, attempt integer, blob text, bytes bigint, records bigint)`;
}

@Injectable()
export class FilesRepository {
  private readonly selectFiles: string;

  constructor(private readonly database: DataSource) {
    this.selectFiles = `SELECT ${selectListOf(database, FileRow)} FROM files WHERE job = $1`;
  }

  /** In the order in which JES lists them. */
  ofJob(job: string): Promise<FileRow[]> {
    return this.database.query(`${this.selectFiles} ORDER BY step, key`, [job]);
  }

  async find({ job, step, ddName }: FileName, transaction = this.database.manager): Promise<FileRow | null> {
    const sql = `${this.selectFiles} AND step = $2 AND dd_name = $3`;
    return (await transaction.query<FileRow[]>(sql, [job, step, ddName]))[0] ?? null;
  }

  async add(transaction: EntityManager, job: string, file: NewFile): Promise<void> {
    await transaction.query(insertFiles('(SELECT $1::text) AS job', '$2'), [job, JSON.stringify([file])]);
  }

  async append(transaction: EntityManager, { job, step, ddName }: FileName, whole: Buffer): Promise<void> {
    for (const { text, records } of chunksOf(whole)) {
      await transaction.query(
        `WITH file AS (
           UPDATE files SET bytes = bytes + length($4::bytea), records = records + $5
           WHERE job = $1 AND step = $2 AND dd_name = $3 RETURNING key, bytes)
         INSERT INTO chunks SELECT key, bytes, $4 FROM file`,
        [job, step, ddName, text, records],
      );
    }
  }

  /** For a file that has been added. Another replica may have done the same. */
  async capture(transaction: EntityManager, job: string, output: CapturedOutput): Promise<void> {
    await transaction.query(
      `INSERT INTO captured_output SELECT key, $4, $5 FROM files WHERE job = $1 AND step = $2 AND dd_name = $3
       ON CONFLICT DO NOTHING`,
      [job, output.step, output.ddName, output.text, output.truncated],
    );
  }

  /** Removes live output: that of the steps up to `lastStep`, or of all. */
  async removeProvisional(transaction: EntityManager, job: string, lastStep: number | null): Promise<void> {
    await transaction.query(
      `DELETE FROM files WHERE job = $1 AND blob IS NULL AND step BETWEEN ${WHOLE_JOB + 1} AND coalesce($2, step)`,
      [job, lastStep],
    );
  }

  /** Some of the text from `offset` on. Empty if the file has no more, or is gone. */
  async read(key: number, offset: number): Promise<Buffer> {
    const chunks = await this.database.query<{ ends_at: number; text: Buffer }[]>(
      'SELECT ends_at, text FROM chunks WHERE file = $1 AND ends_at > $2 ORDER BY ends_at LIMIT $3',
      [key, offset, CHUNKS_PER_READ],
    );
    return Buffer.concat(
      chunks.map(({ ends_at: end, text }) => text.subarray(Math.max(0, offset - (end - text.length)))),
    );
  }
}
