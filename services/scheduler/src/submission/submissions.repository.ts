import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';

export interface Idempotency {
  key: string;
  requestHash: string;
}

export interface Submission {
  requestHash: string;
  firstJob: number;
  otherJobs: number[];
}

/** What each idempotency key gave. It is kept as long as its first job. */
@Injectable()
export class SubmissionsRepository {
  constructor(private readonly database: DataSource) {}

  async find(owner: string, key: string): Promise<Submission | null> {
    const [submission] = await this.database.query<Submission[]>(
      `SELECT request_hash AS "requestHash", first_job AS "firstJob", other_jobs AS "otherJobs"
       FROM submissions WHERE owner = $1 AND key = $2`,
      [owner, key],
    );
    return submission ?? null;
  }

  /** Rejects if the key has been used. */
  async add(
    transaction: EntityManager,
    owner: string,
    { key, requestHash }: Idempotency,
    [firstJob, ...otherJobs]: number[],
  ): Promise<void> {
    const added = await transaction.query<unknown[]>(
      `INSERT INTO submissions (owner, key, request_hash, first_job, other_jobs) VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT DO NOTHING RETURNING key`,
      [owner, key, requestHash, firstJob, otherJobs],
    );
    if (added.length === 0) throw new Error('The idempotency key has been used');
  }
}
