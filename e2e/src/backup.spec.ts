import { createHash, randomBytes } from 'node:crypto';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { TestStack, TestUser, useStack } from './support/index.js';
import { BUILD_TICKER, emptyJob, jcl, linesOf, ticks, tickStep } from './support/programs.js';

const SCHEMAS = ['auth', 'catalog', 'debug', 'scheduler', 'spool'];
const BINARY = randomBytes(80 * 20_000);

const source = useStack({
  env: { JOBDECK_RUNNER_POOLS: 'default' },
  site: { classes: { N: { pool: 'absent' } } },
});
const restored = new TestStack({ env: { JOBDECK_LEASE_SECONDS: '2' } });
const saved = join(source.home, 'saved');
let [dev, server, password, jobs, tables, served] = [];

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const urlOf = (database) => `postgres://jobdeck@${server}/${database}`;
const onSite = (args, database) =>
  source.cli([...args, '--database', urlOf(database)], { env: { PGPASSWORD: password } });
const failure = (status, text) => ({ status, stderr: expect.stringContaining(text) });

async function query(database, work) {
  const client = new pg.Client(urlOf(database).replace('@', `:${password}@`));
  await client.connect();
  return work(async (sql) => (await client.query(sql)).rows).finally(() => client.end());
}

/** Each object of the services with its owner, and a digest of every row of each table and sequence. */
function contentOf(database) {
  return query(database, async (select) => {
    const content = {};
    for (const { name, kind, owner } of await select(
      `SELECT oid::regclass::text AS name, relkind AS kind, pg_get_userbyid(relowner) AS owner FROM pg_class
       WHERE relnamespace::regnamespace::text = ANY('{${SCHEMAS}}')`,
    )) {
      const digest = `SELECT count(*), md5(string_agg(md5(row::text), '' ORDER BY md5(row::text))) FROM ${name} AS row`;
      const sql = { r: digest, S: `SELECT last_value, is_called FROM ${name}` }[kind];
      content[name] = { owner, ...(sql && (await select(sql))[0]) };
    }
    return content;
  });
}

/** All that a user can get of their ended jobs and their data sets. */
async function servedTo(user) {
  const get = async (path, query = {}) =>
    (await user.api.get(path).query(query).responseType('blob').expect(200)).body;
  const list = async (path, query) => JSON.parse(await get(path, query)).items;
  const all = { jobs: await list('/jobs', { status: 'ended' }), datasets: await list('/datasets') };
  for (const { id } of all.jobs)
    for (const file of await list(`/jobs/${id}/spool`))
      all[`${id} ${file.id}`] = sha256(await get(`/jobs/${id}/spool/${file.id}`));
  for (const name of ['DEV1.BINARY', 'DEV1.TEXT(NOTES)', 'DEV1.LOAD(TICKER)'])
    all[name] = sha256(await get(`/datasets/${name}/content`, { binary: true }));
  return all;
}

function copyOf(name) {
  cpSync(saved, join(source.home, name), { recursive: true });
  return join(source.home, name);
}

beforeAll(async () => {
  dev = await source.addUser('DEV1');
  await source.admin.api
    .put('/passticket-applications/FTPD')
    .send({ legacyKey: '0123456789ABCDEF' })
    .expect(200);
  await dev.put('DEV1.BINARY', BINARY, { binary: true });
  await dev.put('DEV1.TEXT(NOTES)', 'Größe\t\\.\n\\N\n');
  const sleeper = await dev.api
    .post('/commands?wait=false')
    .send({ command: ['sleep', '600'] })
    .expect(201);
  await dev.run(BUILD_TICKER, { label: 'kept=yes' });
  jobs = {
    running: await dev.waitFor(sleeper.body.id, ({ status }) => status === 'running'),
    queued: await dev.submit(jcl('//LATER JOB 1,CLASS=N', ...tickStep(1))),
  };
  served = await servedTo(dev);
  server = new URL((await source.settingsOf('catalog')).JOBDECK_DATABASE_URL_CATALOG).host;
  password = JSON.parse(readFileSync(join(source.home, 'stack/secrets.json'), 'utf8')).postgres;

  // The services stand still, so that the tables are the same for the backup as for the digests.
  const services = await source.pidOf('scheduler');
  process.kill(services, 'SIGSTOP');
  try {
    const active = `SELECT FROM pg_stat_activity
      WHERE state = 'active' AND wait_event_type IS DISTINCT FROM 'Lock' AND application_name LIKE 'jobdeck-%'`;
    await vi.waitUntil(
      async () => (await query('postgres', (select) => select(active))).length === 0,
      30_000,
    );
    expect(await source.cli(['backup', saved])).toMatchObject({ status: 0, stderr: '' });
    tables = await contentOf('postgres');
  } finally {
    process.kill(services, 'SIGCONT');
  }
});
afterAll(() => restored.remove());

it('writes a folder that only its owner can read, and never over another', async () => {
  expect(readdirSync(saved).sort()).toEqual(['database.dump', 'keys.json', 'manifest.json', 'site.yaml']);
  for (const name of ['.', ...readdirSync(saved)])
    expect(statSync(join(saved, name)).mode & 0o077, name).toBe(0);
  expect(await source.cli(['backup', saved])).toMatchObject(failure(2, 'overwrites nothing'));
  expect((await source.cli(['restore', saved, '--check'])).stdout).toContain(
    'is whole (users: 2, jobs: 3, data sets: 3,',
  );
});

it("restores every row, sequence and owner into a site's empty database, and into no other", async () => {
  await query('postgres', (select) => select('CREATE DATABASE site'));
  expect(await onSite(['restore', saved], 'site')).toMatchObject({ status: 0, stderr: '' });
  expect(Number(tables['catalog.blob_chunks'].count)).toBeGreaterThan(4);
  expect(await contentOf('site')).toEqual(tables);
  expect(await onSite(['restore', saved], 'site')).toMatchObject(failure(2, 'overwrites nothing'));
});

it('refuses a damaged backup, and leaves nothing of a restore that breaks off', async () => {
  const damaged = copyOf('damaged');
  const [dump, manifest] = ['database.dump', 'manifest.json'].map((name) => join(damaged, name));
  const described = JSON.parse(readFileSync(manifest, 'utf8'));
  await query('postgres', (select) => select('CREATE DATABASE spare'));
  truncateSync(dump, statSync(dump).size >> 1);
  expect(await onSite(['restore', damaged], 'spare')).toMatchObject(failure(2, 'database.dump is damaged'));

  writeFileSync(
    manifest,
    JSON.stringify({ ...described, files: { 'database.dump': sha256(readFileSync(dump)) } }),
  );
  expect(await onSite(['restore', damaged], 'spare')).toMatchObject(failure(3, 'Nothing was restored'));
  expect(await contentOf('spare')).toEqual({});

  writeFileSync(manifest, JSON.stringify({ ...described, format: 99 }));
  expect(await onSite(['restore', damaged], 'spare')).toMatchObject(failure(2, 'a later release'));
  expect(await onSite(['backup', join(source.home, 'none')], 'spare')).toMatchObject(
    failure(2, 'no tables of'),
  );
  expect(existsSync(join(source.home, 'none'))).toBe(false);
});

it("restores a site's backup into a home, which serves every byte and goes on with its jobs", async () => {
  const ofSite = join(source.home, 'of-site');
  expect(await onSite(['backup', ofSite], 'site')).toMatchObject(failure(0, 'JOBDECK_ENCRYPTION_KEYS'));
  expect(await restored.cli(['restore', ofSite])).toMatchObject(failure(2, 'a key that was not given'));
  cpSync(join(saved, 'keys.json'), join(ofSite, 'keys.json'));
  expect(await restored.cli(['restore', ofSite, '--hold'])).toMatchObject({ status: 0, stderr: '' });

  const whileDown = await restored.cli(['backup', join(source.home, 'while-down'), '--json']);
  expect(JSON.parse(whileDown.stdout).holds).toEqual({ users: 2, jobs: 3, datasets: 3, blobsInBucket: 0 });
  expect((await restored.cli(['ps', '--json'])).stdout).not.toContain('postgres');

  await restored.up();
  const again = new TestUser(restored, dev.id, dev.key);
  expect(await servedTo(again)).toEqual(served);
  expect(served['DEV1.BINARY']).toBe(sha256(BINARY));
  expect(restored.admin.key).toBe(source.admin.key);
  await restored.admin.api
    .post('/passticket-applications/FTPD/tickets')
    .send({ user: 'DEV1' })
    .expect(({ ok }) => expect(ok).toBe(true));

  expect((await again.job(jobs.queued.id)).status).toBe('held');
  await again.api.post(`/jobs/${jobs.queued.id}/release`).expect(200);
  expect((await again.waitFor(jobs.queued.id)).result).toBe('CC 0000');
  expect(linesOf(await again.spool(jobs.queued.id, 'SYSOUT'))).toEqual(ticks(1));
  expect((await again.submit(emptyJob())).id).toBe('JOB00004');
  await restored.query('UPDATE scheduler.jobs SET lease_until = now() WHERE number = 1');
  await again.waitFor(jobs.running.id, ({ attempt }) => attempt > 1);
});

it('says so when content is in a bucket, and lists it if told to go on', async () => {
  const [{ key }] = await query('site', (select) =>
    select(`DELETE FROM catalog.blob_chunks USING catalog.blobs
      WHERE blobs.key = blob_chunks.key AND hash = '${sha256(BINARY)}' RETURNING blobs.key`),
  );
  const folder = join(source.home, 'bucket');
  expect(await onSite(['backup', folder], 'site')).toMatchObject(failure(2, '--without-bucket'));
  expect(await onSite(['backup', folder, '--without-bucket'], 'site')).toMatchObject(
    failure(0, 'copy the bucket'),
  );
  expect(readFileSync(join(folder, 'bucket.txt'), 'utf8')).toBe(`${key}\n`);
});
