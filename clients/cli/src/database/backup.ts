import { mkdir, readdir, readFile, rm, rmdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { VERSION } from '@jobdeck/contracts';
import { JobdeckError } from '@jobdeck/contracts/errors';
import { COLLECTION_LOCK } from '@jobdeck/s3';
import type pg from 'pg';
import { writePrivateJson } from '../home/home.js';
import { unusablePath } from '../shell/local-file.js';
import type { Output } from '../shell/output.js';
import { DATABASE_SERVICES } from '../stack/service-accounts.js';
import {
  BLOBS_FOLDER,
  type BucketBlob,
  describeContent,
  digestOf,
  FILES,
  FORMATS,
  listOf,
  type Manifest,
  PRIVATE_FILE,
  syncFolder,
} from './backup-folder.js';
import { openBucket, saveBlobs } from './bucket-copy.js';
import { PostgresPrograms } from './postgres-programs.js';
import { type DatabaseInput, shown, type SiteDatabase, withDatabase } from './site-database.js';

interface BackupInput extends DatabaseInput {
  folder: string;
  withoutBucket?: boolean;
}

interface Snapshot extends Pick<Manifest, 'keyIds'>, Omit<Manifest['holds'], 'blobsInBucket'> {
  id: string;
  takenAt: Date;
  inBucket: BucketBlob[];
}

export async function backup(input: BackupInput, output: Output): Promise<void> {
  const folder = resolve(input.folder);
  const isOurs = await claimFolder(folder);
  try {
    const manifest = await withDatabase(input, (database) => write(database, folder, input, output));
    output.report({ folder, ...manifest }, [`Saved to ${folder} (${describeContent(manifest)}).`]);
    if (input.database === undefined)
      output.print(
        `Its ${FILES.keys} opens the stored secrets and signs in as ADMIN, so keep that file apart.`,
      );
  } catch (error) {
    for (const name of [...Object.values(FILES), BLOBS_FOLDER])
      await rm(join(folder, name), { force: true, recursive: true });
    if (isOurs) await rmdir(folder).catch(() => undefined);
    throw error;
  }
}

/** True if it had to be made. */
async function claimFolder(folder: string): Promise<boolean> {
  try {
    if ((await mkdir(folder, { recursive: true, mode: 0o700 })) !== undefined) return true;
    if ((await readdir(folder)).every((name) => name === 'lost+found')) return false;
  } catch (cause) {
    throw unusablePath(folder, cause);
  }
  throw new JobdeckError('already-exists', `${folder} is not empty, and a backup overwrites nothing.`, {
    remedy: 'Name a new folder.',
  });
}

async function write(
  database: SiteDatabase,
  folder: string,
  input: BackupInput,
  output: Output,
): Promise<Manifest> {
  await requireSchemas(database);
  const programs = await PostgresPrograms.for(database);
  const { id, takenAt, keyIds, inBucket, ...counts } = await takeSnapshot(database.client);
  const bucket = inBucket.length > 0 && !input.withoutBucket ? await openBucket(inBucket.length) : null;

  const files: Manifest['files'] = {};
  const keep = async (name: keyof Manifest['files'], content: string | Buffer): Promise<void> => {
    await writeFile(join(folder, name), content, PRIVATE_FILE);
    files[name] = await digestOf(join(folder, name));
  };
  await dump(programs, id, join(folder, FILES.database));
  files[FILES.database] = await digestOf(join(folder, FILES.database));
  // A snapshot that stayed open would keep PostgreSQL from vacuuming.
  await database.client.query('COMMIT');
  if (bucket) {
    await saveBlobs(bucket, inBucket, folder);
    await keep(FILES.blobs, listOf(inBucket));
  } else if (inBucket.length > 0) {
    await keep(FILES.bucket, inBucket.map(({ key }) => `${key}\n`).join(''));
    output.warn(`Now copy the bucket: ${FILES.bucket} lists the blobs that this backup needs from it.`);
  }
  if (database.home) {
    const { adminKey, encryptionKeys } = database.home.secrets();
    writePrivateJson(join(folder, FILES.keys), { adminKey, encryptionKeys });
    const config = database.home.readState()?.config;
    const site =
      config &&
      (await readFile(config).catch(() => output.warn(`The site file ${config} is gone, and was left out.`)));
    if (site) await keep(FILES.site, site);
  } else {
    output.warn(
      "The site file and JOBDECK_ENCRYPTION_KEYS are not in a site's database. A restore needs them too.",
    );
  }
  const manifest: Manifest = {
    format: bucket ? FORMATS.withBlobs : FORMATS.plain,
    jobdeck: VERSION,
    postgres: programs.version,
    takenAt: takenAt.toISOString(),
    schemas: DATABASE_SERVICES,
    holds: { ...counts, blobsInBucket: inBucket.length },
    keyIds,
    files,
  };
  writePrivateJson(join(folder, FILES.manifest), manifest);
  await syncFolder(folder);
  return manifest;
}

/** Services with a database each would give a backup of several moments. */
async function requireSchemas({ client, url }: SiteDatabase): Promise<void> {
  const { rows } = await client.query<{ name: string }>(
    'SELECT name FROM unnest($1::text[]) AS name WHERE NOT EXISTS (SELECT FROM pg_tables WHERE schemaname = name)',
    [DATABASE_SERVICES],
  );
  if (rows.length === 0) return;
  const missing = rows.map(({ name }) => name).join(', ');
  throw new JobdeckError('invalid-request', `${shown(url)} has no tables of these services: ${missing}.`, {
    remedy: 'Name the database that all services share. A site with one for each service is not supported.',
  });
}

/**
 * The transaction stays open, so that pg_dump sees the very moment that the manifest describes. A bucket has no
 * snapshots, so no blob is collected for as long as the connection lasts.
 */
async function takeSnapshot(client: pg.Client): Promise<Snapshot> {
  await client.query('SELECT pg_advisory_lock_shared(hashtextextended($1, 0))', [COLLECTION_LOCK]);
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  const { rows } = await client.query<Omit<Snapshot, 'inBucket'>>(`
    SELECT pg_export_snapshot() AS id, now() AS "takenAt",
      (SELECT count(*)::integer FROM auth.users) AS users,
      (SELECT count(*)::integer FROM scheduler.jobs) AS jobs,
      (SELECT count(*)::integer FROM catalog.datasets) AS datasets,
      array(SELECT DISTINCT split_part(sealed, '.', 1) FROM auth.secrets WHERE sealed NOT LIKE 'clear.%') AS "keyIds"`);
  const blobs = await client.query<BucketBlob>(`
    SELECT key, hash AS sha256, bytes::float8 FROM catalog.blobs WHERE hash IS NOT NULL AND bytes > 0
      AND NOT EXISTS (SELECT FROM catalog.blob_chunks AS chunk WHERE chunk.key = blobs.key)`);
  return { ...rows[0], inBucket: blobs.rows } as Snapshot;
}

async function dump(programs: PostgresPrograms, snapshot: string, path: string): Promise<void> {
  // pg_dump keeps the mode of a file that is there.
  await writeFile(path, '', PRIVATE_FILE);
  const schemas = DATABASE_SERVICES.map((schema) => `--schema=${schema}`);
  const args = [
    ...programs.connection,
    ...schemas,
    `--snapshot=${snapshot}`,
    '--format=custom',
    '--compress=1',
    `--file=${path}`,
  ];
  await programs.start('pg_dump', args, 'No backup was made. Remove the cause, and try again.').ended;
}
