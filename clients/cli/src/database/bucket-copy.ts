/** Carries blobs between a site's bucket and a backup. Only a few chunks are in memory at a time. */
import { createHash } from 'node:crypto';
import { mkdir, open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { JobdeckError } from '@jobdeck/contracts/errors';
import { Bucket, type BucketSettings, CHUNK_BYTES, objectOf } from '@jobdeck/s3';
import { BLOBS_FOLDER, type BucketBlob, pathOf, PRIVATE_FILE, syncFolder } from './backup-folder.js';

const BLOBS_AT_ONCE = 4;

const asTheCatalogReads: BucketSettings = {
  get(name, schema) {
    const text = process.env[`${name}_CATALOG`] || process.env[name] || undefined;
    const parsed = schema.safeParse(text);
    if (parsed.success) return parsed.data;
    const problem = text === undefined ? 'is not set' : `is not valid: ${parsed.error.issues[0]?.message}`;
    throw new JobdeckError('invalid-settings', `${name} ${problem}.`, {
      remedy: 'Set it as the catalog has it; docs/deployment.md describes it.',
    });
  },
};

/** The bucket that the environment names, once it is seen to take our key. */
export async function openBucket(blobCount: number): Promise<Bucket> {
  const bucket = Bucket.from(asTheCatalogReads);
  if (!bucket) {
    throw new JobdeckError(
      'invalid-settings',
      `The site keeps content in S3 (blobs: ${blobCount}), and JOBDECK_S3_URL is not set.`,
      {
        remedy:
          'Set it and its keys as for the catalog, or add --without-bucket and see to the bucket yourself; docs/operations.md says how.',
      },
    );
  }
  await bucket.check();
  return bucket;
}

export async function saveBlobs(bucket: Bucket, blobs: BucketBlob[], folder: string): Promise<void> {
  await mkdir(join(folder, BLOBS_FOLDER), { mode: 0o700 });
  await forEachBlob(blobs, (blob) => writeFile(pathOf(blob, folder), download(bucket, blob), PRIVATE_FILE));
  await syncFolder(join(folder, BLOBS_FOLDER));
}

/** A key always has the same bytes, so what is there already may be written again. */
export function restoreBlobs(bucket: Bucket, blobs: BucketBlob[], folder: string): Promise<void> {
  return forEachBlob(blobs, async (blob) => {
    const file = await open(pathOf(blob, folder));
    try {
      for (let offset = 0; offset < blob.bytes; offset += CHUNK_BYTES) {
        const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, blob.bytes - offset));
        const { bytesRead } = await file.read({ buffer: chunk, position: offset });
        if (bytesRead < chunk.length) throw new Error(`${pathOf(blob, folder)} changed while it was read`);
        await bucket.put(objectOf(blob.key, offset / CHUNK_BYTES), chunk);
      }
    } finally {
      await file.close();
    }
  });
}

async function* download(bucket: Bucket, { key, sha256, bytes }: BucketBlob): AsyncIterable<Buffer> {
  const digest = createHash('sha256');
  for (let position = 0; position * CHUNK_BYTES < bytes; position++) {
    const chunk = await bucket.get(objectOf(key, position));
    if (!chunk) throw notAsStored(`has no object ${objectOf(key, position)}`);
    digest.update(chunk);
    yield chunk;
  }
  if (digest.digest('hex') !== sha256) throw notAsStored(`has other bytes below ${key}/ than were stored`);
}

/** After a failure no more is begun, and it rejects only when all work has stopped. */
async function forEachBlob(blobs: BucketBlob[], work: (blob: BucketBlob) => Promise<void>): Promise<void> {
  const waiting = blobs.values();
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    for (const blob of waiting)
      if (failures.length === 0) await work(blob).catch((error: unknown) => failures.push(error));
  };
  await Promise.all(Array.from({ length: BLOBS_AT_ONCE }, lane));
  if (failures.length > 0) throw failures[0];
}

function notAsStored(problem: string): JobdeckError {
  return new JobdeckError('invalid-settings', `The bucket at JOBDECK_S3_URL ${problem}.`, {
    remedy:
      "No backup was made. Check that the address is the catalog's, prefix and all. If it is, that content is lost: --without-bucket saves the rest.",
  });
}
