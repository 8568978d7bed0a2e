import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';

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
  async find(transaction: EntityManager, owner: string, key: string): Promise<Submission | null> {
    const [submission] = await transaction.query<Submission[]>(
      `SELECT request_hash AS "requestHash", first_job AS "firstJob", other_jobs AS "otherJobs"
       FROM submissions WHERE owner = $1 AND key = $2`,
      [owner, key],
    );
    return submission ?? null;
  }

  async add(
    transaction: EntityManager,
    owner: string,
    { key, requestHash }: Idempotency,
    [firstJob, ...otherJobs]: number[],
  ): Promise<void> {
    await transaction.query(
      'INSERT INTO submissions (owner, key, request_hash, first_job, other_jobs) VALUES ($1, $2, $3, $4, $5)',
      [owner, key, requestHash, firstJob, otherJobs],
    );
  }
}
