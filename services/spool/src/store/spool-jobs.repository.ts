import type { Diagnostic } from '@jobdeck/contracts';
import { selectListOf } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { SpoolJobRow } from './spool.entity.js';

@Injectable()
export class SpoolJobsRepository {
  private readonly selectOne: string;

  constructor(private readonly database: DataSource) {
    this.selectOne = `SELECT ${selectListOf(database, SpoolJobRow)} FROM jobs WHERE id = $1`;
  }

  async find(id: string): Promise<SpoolJobRow | null> {
    return (await this.database.query<SpoolJobRow[]>(this.selectOne, [id]))[0] ?? null;
  }

  async lock(transaction: EntityManager, id: string): Promise<SpoolJobRow | null> {
    return (await transaction.query<SpoolJobRow[]>(`${this.selectOne} FOR NO KEY UPDATE`, [id]))[0] ?? null;
  }

  async setAttempt(transaction: EntityManager, id: string, attempt: number): Promise<void> {
    await transaction.query('UPDATE jobs SET attempt = $2 WHERE id = $1', [id, attempt]);
  }

  async remove(id: string): Promise<void> {
    await this.database.manager.delete(SpoolJobRow, { id });
  }

  diagnosticsOf(
    ids: string[],
  ): Promise<{ job: string; header: SpoolJobRow['header']; diagnostics: Diagnostic[] }[]> {
    return this.database.query(
      'SELECT job, header, diagnostics FROM diagnostics JOIN jobs ON id = job WHERE job = ANY($1) ORDER BY position',
      [ids],
    );
  }
}
