import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { JobdeckError } from '@jobdeck/contracts/errors';
import pg from 'pg';
import { readJsonFile } from '../home/home.js';
import type { Output } from '../shell/output.js';
import { userOf } from '../stack/service-accounts.js';
import type { Secrets } from '../stack/stack-home.js';
import { checkBackup, describeContent, FILES, type Manifest } from './backup-folder.js';
import { openBucket, restoreBlobs } from './bucket-copy.js';
import { PostgresPrograms } from './postgres-programs.js';
import { type DatabaseInput, shown, type SiteDatabase, withDatabase } from './site-database.js';

const KEYS_SETTING = 'JOBDECK_ENCRYPTION_KEYS';
const NOTHING_RESTORED = 'Nothing was restored. Remove the cause, and try again.';
const HOLD_QUEUED_JOBS =
  "UPDATE scheduler.jobs SET state = 'held', waiting_for = NULL WHERE state = 'queued' AND started_at IS NULL;";

interface RestoreInput extends DatabaseInput {
  folder: string;
  check?: boolean;
  hold?: boolean;
  withoutBucket?: boolean;
}

type Keys = Partial<Pick<Secrets, 'adminKey' | 'encryptionKeys'>>;

export async function restore(input: RestoreInput, output: Output): Promise<void> {
  const folder = resolve(input.folder);
  const { manifest, blobs } = await checkBackup(folder);
  if (input.check)
    return output.report({ folder, ...manifest }, [`${folder} is whole (${describeContent(manifest)}).`]);

  const keys = input.database === undefined ? keysFor(folder, manifest) : null;
  const bucket = blobs.length > 0 && !input.withoutBucket ? await openBucket(blobs.length) : null;
  await withDatabase({ ...input, create: true }, async (database) => {
    await requireEmpty(database, manifest);
    // Before the tables, so that no crash leaves those without their content or their keys.
    if (bucket) await restoreBlobs(bucket, blobs, folder);
    database.home?.writeSecrets({ ...database.home.secrets(), ...keys });
    await load(database, join(folder, FILES.database), manifest, input.hold ? HOLD_QUEUED_JOBS : '');
  });
  const config = FILES.site in manifest.files ? ` --config ${join(folder, FILES.site)}` : '';
  output.report({ folder, ...manifest }, [
    `Restored ${folder} (${describeContent(manifest)}).`,
    keys
      ? `Start it with: jobdeck up${config}`
      : `Now migrate and start the services, with the site file and the ${KEYS_SETTING} of that time.`,
  ]);
  const list = blobs.length > 0 ? FILES.blobs : FILES.bucket;
  if (bucket) output.print('The catalog needs the same JOBDECK_S3_URL, which no other site may use.');
  else if (manifest.holds.blobsInBucket > 0)
    output.warn(`The catalog also needs a bucket with the blobs that ${list} lists.`);
}

/** A home keeps its keys itself. They come with a home's backup, or from the setting that a site has them in. */
function keysFor(folder: string, { keyIds }: Manifest): Keys {
  const saved = readJsonFile<Keys>(join(folder, FILES.keys));
  const given = process.env[KEYS_SETTING]?.match(/[0-9a-f]{64}/gi) ?? [];
  const encryptionKeys = [...new Set([...(saved?.encryptionKeys ?? []), ...given])];
  const ids = encryptionKeys.map((key) => createHash('sha256').update(key, 'hex').digest('hex'));
  if (!keyIds.every((needed) => ids.some((id) => id.startsWith(needed)))) {
    throw new JobdeckError(
      'invalid-settings',
      `The secrets in ${folder} are encrypted under a key that was not given.`,
      {
        remedy: `Put its ${FILES.keys} back, or set ${KEYS_SETTING} as the site had it.`,
      },
    );
  }
  return { ...(saved?.adminKey && { adminKey: saved.adminKey }), ...(ids.length > 0 && { encryptionKeys }) };
}

async function requireEmpty({ client, url, home }: SiteDatabase, { schemas }: Manifest): Promise<void> {
  const { rowCount } = await client.query('SELECT FROM pg_tables WHERE schemaname = ANY($1)', [schemas]);
  if (rowCount === 0) return;
  const place = home?.directory ?? shown(url);
  throw new JobdeckError(
    'already-exists',
    `${place} has Jobdeck's tables already, and a restore overwrites nothing.`,
    {
      remedy: home
        ? 'Set JOBDECK_HOME to a new folder.'
        : 'Restore into a new database, before any migration or service has used it.',
    },
  );
}

/** One transaction. COMMIT is sent only after all else was read, so a restore that breaks off leaves nothing. */
async function load(
  database: SiteDatabase,
  dump: string,
  { schemas }: Manifest,
  lastly: string,
): Promise<void> {
  const programs = await PostgresPrograms.for(database);
  const owners = new Map<string, string>();
  for (const schema of schemas) owners.set(schema, await ownerFor(database.client, schema));
  const args = [...programs.connection, '--no-psqlrc', '--quiet', '--set=ON_ERROR_STOP=1', '--file=-'];
  const psql = programs.start('psql', args, NOTHING_RESTORED);
  psql.stdout.resume();

  async function* script(): AsyncIterable<string | Buffer> {
    yield 'BEGIN;\n';
    for (const [schema, owner] of owners) {
      yield `CREATE SCHEMA IF NOT EXISTS ${schema} AUTHORIZATION ${owner}; SET ROLE ${owner};\n`;
      const part = [`--schema=${schema}`, '--no-owner', '--no-acl', '--no-tablespaces', '--file=-', dump];
      const { stdout, ended } = programs.start('pg_restore', part, NOTHING_RESTORED);
      yield* stdout as AsyncIterable<Buffer>;
      await ended;
      yield 'RESET ROLE;\n';
    }
    yield `${lastly}\nCOMMIT;\n`;
  }
  const [sent] = await Promise.allSettled([pipeline(script(), psql.stdin), psql.ended]);
  if (sent.status === 'rejected' && sent.reason instanceof JobdeckError) throw sent.reason;
  await psql.ended;
  if (sent.status === 'rejected') throw sent.reason;
}

/** Whoever the site has given the empty schema, or else the service's usual role, or else the one who restores. */
async function ownerFor(client: pg.Client, schema: string): Promise<string> {
  const { rows } = await client.query<{ owner: string }>(
    `SELECT coalesce(
       (SELECT pg_get_userbyid(nspowner) FROM pg_namespace WHERE nspname = $1),
       (SELECT rolname FROM pg_roles WHERE rolname = $2 AND pg_has_role(oid, 'MEMBER')),
       current_user) AS owner`,
    [schema, userOf(schema)],
  );
  return pg.escapeIdentifier(rows[0]?.owner ?? '');
}
