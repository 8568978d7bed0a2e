/** The stored format of a backup. Its manifest is written last, so a folder without one is no backup. */
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { JobdeckError } from '@jobdeck/contracts/errors';
import { z } from 'zod';
import { unusablePath } from '../shell/local-file.js';

/** A backup that has a bucket's blobs is of the later one, so that no release restores it without them. */
export const FORMATS = { plain: 1, withBlobs: 2 } as const;
export const FILES = {
  manifest: 'manifest.json',
  /** In pg_dump's custom format. */
  database: 'database.dump',
  site: 'site.yaml',
  /** The keys of the blobs that were left in S3, one on each line. */
  bucket: 'bucket.txt',
  /** The blobs that were copied from S3: on each line a key, its SHA-256 and its length. */
  blobs: 'blobs.txt',
  /** The manifest leaves it out, so that it can be kept elsewhere. */
  keys: 'keys.json',
} as const;
/** It has a file for each line of `FILES.blobs`, named by its SHA-256. */
export const BLOBS_FOLDER = 'blobs';
export const PRIVATE_FILE = { mode: 0o600, flush: true };

const BLOB_LINE = /^([0-9a-f-]{36}) ([0-9a-f]{64}) (\d+)$/;

export interface BucketBlob {
  key: string;
  sha256: string;
  bytes: number;
}

const manifestSchema = z.object({
  format: z.literal(Object.values(FORMATS)),
  jobdeck: z.string(),
  postgres: z.string(),
  takenAt: z.iso.datetime(),
  schemas: z.array(z.string().regex(/^[a-z]+$/)).min(1),
  holds: z.object({ users: z.int(), jobs: z.int(), datasets: z.int(), blobsInBucket: z.int() }),
  /** The ids of the keys under which its secrets are sealed. */
  keyIds: z.array(z.string()),
  /** By name, the SHA-256. */
  files: z.partialRecord(z.enum(Object.values(FILES)), z.string()).refine((files) => FILES.database in files),
});
export type Manifest = z.infer<typeof manifestSchema>;

export async function digestOf(path: string): Promise<string> {
  const digest = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path)) digest.update(chunk as Buffer);
  } catch (cause) {
    throw unusablePath(path, cause);
  }
  return digest.digest('hex');
}

export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}

export function pathOf({ sha256 }: BucketBlob, folder: string): string {
  return join(folder, BLOBS_FOLDER, sha256);
}

export function listOf(blobs: BucketBlob[]): string {
  return blobs.map(({ key, sha256, bytes }) => `${key} ${sha256} ${bytes}\n`).join('');
}

/** Says what a backup has, once every file is found to be as it was written. */
export async function checkBackup(folder: string): Promise<{ manifest: Manifest; blobs: BucketBlob[] }> {
  const manifest = await readManifest(folder);
  for (const [name, sha256] of Object.entries(manifest.files))
    if ((await digestOf(join(folder, name))) !== sha256) throw damaged(join(folder, name));
  const blobs = FILES.blobs in manifest.files ? await readBlobList(join(folder, FILES.blobs)) : [];
  for (const blob of blobs)
    if ((await digestOf(pathOf(blob, folder))) !== blob.sha256) throw damaged(pathOf(blob, folder));
  return { manifest, blobs };
}

export function describeContent({ holds, takenAt }: Manifest): string {
  return `users: ${holds.users}, jobs: ${holds.jobs}, data sets: ${holds.datasets}, as of ${takenAt}`;
}

async function readBlobList(path: string): Promise<BucketBlob[]> {
  return (await readFile(path, 'utf8'))
    .trimEnd()
    .split('\n')
    .map((line) => {
      const [, key, sha256, bytes] = BLOB_LINE.exec(line) ?? [];
      if (!key || !sha256) throw damaged(path);
      return { key, sha256, bytes: Number(bytes) };
    });
}

async function readManifest(folder: string): Promise<Manifest> {
  const path = join(folder, FILES.manifest);
  if (!existsSync(path)) {
    throw new JobdeckError(
      'invalid-input',
      `${folder} is no backup, or one that was not finished: it has no ${FILES.manifest}.`,
      {
        remedy: 'Name a folder that `jobdeck backup` wrote.',
      },
    );
  }
  const text = await readFile(path, 'utf8').catch((cause: unknown) =>
    Promise.reject(unusablePath(path, cause)),
  );
  let content: { format?: unknown } | null;
  try {
    content = JSON.parse(text.replace(/^\uFEFF/, '')) as typeof content;
  } catch {
    throw damaged(path);
  }
  if (Number(content?.format) > FORMATS.withBlobs) {
    throw new JobdeckError('unsupported', `${folder} was written by a later release of Jobdeck.`, {
      remedy: 'Restore it with that release.',
    });
  }
  const { data } = manifestSchema.safeParse(content);
  if (!data) throw damaged(path);
  return data;
}

function damaged(path: string): JobdeckError {
  return new JobdeckError('invalid-input', `${path} is damaged: it is not as the backup wrote it.`, {
    remedy: 'Use another copy of the backup, or an earlier one.',
  });
}
