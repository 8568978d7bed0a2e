import { Chores, Log, Settings } from '@jobdeck/platform';
import { COLLECTION_LOCK } from '@jobdeck/s3';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { z } from 'zod';
import { BlobsService } from './blobs.service.js';

const IS_USED = `(
  EXISTS (SELECT FROM datasets WHERE blob = hash)
  OR EXISTS (SELECT FROM cache_entries WHERE blob = hash)
  OR EXISTS (SELECT FROM build_programs WHERE product = hash)
  OR EXISTS (SELECT FROM members WHERE blob = hash)
  OR EXISTS (SELECT FROM sent_files WHERE blob = hash)
  OR EXISTS (SELECT FROM pins WHERE blob = hash))`;

/** Longer than any write takes, and than any token of a purged job lives. */
const ABANDONED_AFTER = "interval '1 day'";

/**
 * Removes blobs that no data set, member, sent file or retained job uses. One must have been unused for a time of
 * grace first, since a download may still be reading it, or an upload be about to refer to it.
 */
@Injectable()
export class Collector implements OnApplicationBootstrap {
  private readonly graceSeconds: number;

  constructor(
    private readonly database: DataSource,
    private readonly blobs: BlobsService,
    private readonly chores: Chores,
    private readonly log: Log,
    settings: Settings,
  ) {
    this.graceSeconds = settings.get(
      'JOBDECK_BLOB_GRACE_SECONDS',
      z.coerce
        .number()
        .min(1)
        .default(6 * 3600),
    );
  }

  onApplicationBootstrap(): void {
    this.chores.every(Math.min(this.graceSeconds / 2, 900), 'collect unused blobs', () => this.collect());
  }

  private async collect(): Promise<void> {
    const doomed = await this.database.transaction(async (transaction) => {
      // Another replica is at it, or a backup is reading the bucket, which may take hours.
      const turn = await transaction.query<unknown[]>(
        'SELECT WHERE pg_try_advisory_xact_lock(hashtextextended($1, 0))',
        [COLLECTION_LOCK],
      );
      if (turn.length === 0) return [];
      await transaction.query(`DELETE FROM journals WHERE forgotten_at < now() - ${ABANDONED_AFTER}`);
      // A write locks several blobs at once. Waiting for one could deadlock, so it is left for the next time.
      await transaction.query(`
        UPDATE blobs SET unused_since = CASE WHEN unused_since IS NULL THEN now() END WHERE key IN (
          SELECT key FROM blobs WHERE hash IS NOT NULL AND (unused_since IS NULL) <> ${IS_USED}
          FOR NO KEY UPDATE SKIP LOCKED)`);
      // Without its hash a blob can gain no new user, and is as good as an abandoned write.
      await transaction.query(
        `UPDATE blobs SET hash = NULL, unused_since = '-infinity' WHERE key IN (
           SELECT key FROM blobs
           WHERE hash IS NOT NULL AND unused_since < now() - make_interval(secs => $1) AND NOT ${IS_USED}
           FOR UPDATE SKIP LOCKED)`,
        [this.graceSeconds],
      );
      return transaction.query<{ key: string }[]>(
        `SELECT key FROM blobs WHERE hash IS NULL AND unused_since < now() - ${ABANDONED_AFTER}`,
      );
    });
    for (const { key } of doomed) await this.blobs.discard(key);
    if (doomed.length > 0) this.log.info('Collected unused blobs', { count: doomed.length });
  }
}
