import { JobdeckError, messageOf } from '@jobdeck/contracts';
import type { Type } from '@nestjs/common';
import { DataSource, MigrationExecutor, type MigrationInterface } from 'typeorm';
import { z } from 'zod';
import { withAccount } from '../account.js';
import { throughOutage } from '../lifecycle/retry.js';
import type { Settings } from '../settings.js';
import type { Log } from '../telemetry/log.js';
import { lockUntilCommit } from './locks.js';
import { PreparingClient } from './preparing-client.js';

const START_WAIT_SECONDS = 30;

export interface DatabaseDefinition {
  entities: Type[];
  /** Oldest first. One that has been released is never edited. */
  migrations: Type<MigrationInterface>[];
}

export async function openDatabase(
  definition: DatabaseDefinition,
  settings: Settings,
  log: Log,
): Promise<DataSource> {
  const schema = settings.service;
  const prepares = settings.get('JOBDECK_DATABASE_PREPARE', z.stringbool().default(true));
  const url = new URL(settings.get('JOBDECK_DATABASE_URL', z.url({ protocol: /^postgres(?:ql)?$/ })));
  const poolSize = settings.get('JOBDECK_DATABASE_CONNECTIONS', z.coerce.number().int().min(2).default(10));
  const open = (): Promise<DataSource> =>
    new DataSource({
      ...definition,
      type: 'postgres',
      url: withAccount(url, settings, 'JOBDECK_DATABASE_PASSWORD').href,
      poolSize,
      schema,
      applicationName: `jobdeck-${schema}`,
      installExtensions: false,
      parseInt8: true,
      connectTimeoutMS: 10_000,
      poolErrorHandler: (error: unknown) =>
        log.warn('Lost a database connection', { reason: messageOf(error) }),
      extra: {
        ...(prepares && { Client: PreparingClient }),
        idleTimeoutMillis: 300_000,
        // A frozen replica must not hold its locks for ever.
        options: `-c search_path=${schema} -c idle_in_transaction_session_timeout=60s`,
      },
    }).initialize();
  const database = await throughOutage(open, { seconds: START_WAIT_SECONDS }).catch((cause: unknown) => {
    throw new JobdeckError(
      'unavailable',
      `PostgreSQL cannot be used at JOBDECK_DATABASE_URL: ${messageOf(cause)}.`,
      {
        remedy: 'Check that setting and JOBDECK_DATABASE_PASSWORD, and that PostgreSQL is up.',
        cause,
      },
    );
  });
  await migrate(database, schema);
  return database;
}

/** In one transaction and under a lock, since replicas start together. */
async function migrate(database: DataSource, schema: string): Promise<void> {
  await database.transaction(async (transaction) => {
    await lockUntilCommit(transaction, `${schema}.migrations`);
    const existing = await transaction.query<unknown[]>('SELECT FROM pg_namespace WHERE nspname = $1', [
      schema,
    ]);
    if (existing.length === 0) await transaction.query(`CREATE SCHEMA "${schema}"`);
    const executor = new MigrationExecutor(database, transaction.queryRunner);
    const known = new Set(database.migrations.map(({ name }) => name));
    const later = (await executor.getExecutedMigrations()).find(({ name }) => !known.has(name));
    if (later) throw fromLaterRelease(schema, later.name);
    await executor.executePendingMigrations();
  });
}

function fromLaterRelease(schema: string, migration: string): JobdeckError {
  return new JobdeckError(
    'unsupported',
    `A later release of Jobdeck has changed the schema ${schema}, by the migration ${migration}.`,
    { remedy: 'Start that release, or restore a backup from before the upgrade.' },
  );
}
