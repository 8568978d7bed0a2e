import type { ByteStream } from '@jobdeck/contracts';
import { Health, Settings, throughOutage } from '@jobdeck/platform';
import { Bucket } from '@jobdeck/s3';
import type { Provider } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { BlobStore } from './blob-store.js';
import { PostgresBlobStore } from './postgres-blob-store.js';
import { S3BlobStore } from './s3-blob-store.js';

const START_WAIT_SECONDS = 30;

export const blobStoreProvider: Provider<BlobStore> = {
  provide: BlobStore,
  inject: [DataSource, Settings, Health],
  useFactory: async (database: DataSource, settings: Settings, health: Health) => {
    const postgres = new PostgresBlobStore(database);
    const bucket = Bucket.from(settings);
    if (!bucket) return postgres;
    await throughOutage(() => bucket.check(), { seconds: START_WAIT_SECONDS });
    health.dependsOn('s3', () => bucket.check());
    return new BesidePostgres(new S3BlobStore(bucket), postgres);
  },
};

/** PostgreSQL still has the small blobs, and all from before the site had another store. */
class BesidePostgres extends BlobStore {
  constructor(
    private readonly store: BlobStore,
    private readonly postgres: PostgresBlobStore,
  ) {
    super();
  }

  write(key: string, bytes: ByteStream): Promise<void> {
    return this.store.write(key, bytes);
  }

  async *read(key: string, start: number, end: number): ByteStream {
    yield* (await this.holderOf(key)).read(key, start, end);
  }

  async remove(key: string): Promise<void> {
    await (await this.holderOf(key)).remove(key);
  }

  private async holderOf(key: string): Promise<BlobStore> {
    return (await this.postgres.has(key)) ? this.postgres : this.store;
  }
}
