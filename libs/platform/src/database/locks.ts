import pg from 'pg';
import type { DataSource, EntityManager } from 'typeorm';

/** Makes transactions that name the same lock take turns, across all replicas. */
export async function lockUntilCommit(transaction: EntityManager, name: string): Promise<void> {
  await transaction.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
}

/**
 * A transaction that begins with `lockUntilCommit`, in one round trip. TypeORM does not know of it, so `work`
 * must lock rows with SQL of its own, and start no other transaction.
 */
export async function inTurn<Result>(
  database: DataSource,
  name: string,
  work: (transaction: EntityManager) => Promise<Result>,
): Promise<Result> {
  const runner = database.createQueryRunner();
  try {
    await runner.query(`BEGIN; SELECT pg_advisory_xact_lock(hashtextextended(${pg.escapeLiteral(name)}, 0))`);
    const result = await work(runner.manager);
    await runner.query('COMMIT');
    return result;
  } catch (error) {
    await runner.query('ROLLBACK').catch(() => undefined);
    throw error;
  } finally {
    await runner.release();
  }
}
