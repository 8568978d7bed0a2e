import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { ROOT, useStack } from './support/index.js';
import { freePort } from './support/ports.js';
import { cobol, emptyJob, jcl } from './support/programs.js';
import { startReplica } from './support/replica.js';

const port = await freePort();
const sysa = {
  kind: 'zosmf',
  url: `https://127.0.0.1:${await freePort()}`,
  user: 'BUILD',
  password: { env: 'SYSA_PASSWORD' },
};
const stack = useStack({
  env: { JOBDECK_MONITOR_PORT: `${port}`, JOBDECK_RUNNER_SLOTS: '3', SYSA_PASSWORD: 'unused' },
  site: { classes: { B: { concurrency: 1, pool: 'night' } }, targets: { sysa } },
});

const get = (path: string) => fetch(`http://127.0.0.1:${port}${path}`);
const readiness = async () => get('/health/ready').then(async (reply) => [reply.status, await reply.json()]);

/** By name and labels, without the label `service` where one service alone has the metric. */
async function scrape(): Promise<Record<string, number>> {
  const text = (await (await get('/metrics')).text()).replace(
    /service="(?:scheduler|catalog|runner)",?/g,
    '',
  );
  return Object.fromEntries([...text.matchAll(/^(\w.*) (\S+)$/gm)].map(([, name, value]) => [name, +value]));
}

it('counts waits, steps, ends and hits in the cache', async () => {
  const source = cobol('IDENTIFICATION DIVISION.', 'PROGRAM-ID. NONE.', 'PROCEDURE DIVISION.', '    GOBACK.');
  const compile = jcl('//COMPILE JOB 1', '//C EXEC IGYWC', '//COBOL.SYSIN DD *', source.trimEnd());
  await stack.admin.run(compile);
  await stack.admin.run(compile);
  await stack.admin.run(jcl('//ABEND JOB 1,CLASS=Z', '//A EXEC PGM=ABSENT', '//FLUSHED EXEC PGM=IEFBR14'));
  expect(await scrape()).toMatchObject({
    'jobdeck_queue_wait_seconds_count{class="A"}': 2,
    'jobdeck_step_seconds_count{class="A",target="local"}': 2,
    'jobdeck_step_seconds_count{class="other",target="local"}': 1,
    'jobdeck_jobs_ended_total{outcome="completed"}': 2,
    'jobdeck_jobs_ended_total{outcome="abended"}': 1,
    'jobdeck_jobs_ended_total{outcome="system-failure"}': 0,
    'jobdeck_cache_lookups_total{kind="compile",result="hit"}': 1,
    'jobdeck_cache_lookups_total{kind="compile",result="miss"}': 1,
    'jobdeck_runner_slots{}': 3,
  });
});

it('shows the queue, and wants no slot for a job that no runner could start', async () => {
  const { admin } = stack;
  const first = await admin.submit(jcl('//LONG JOB 1,CLASS=B', "//S EXEC PGM=BPXBATCH,PARM='SH sleep 100'"));
  await admin.waitFor(first.id, ({ status }) => status === 'running');
  await admin.submit(emptyJob('BEHIND', ',CLASS=B'));
  await admin.submit(emptyJob('HELD', ',TYPRUN=HOLD'));
  const metrics = await scrape();
  expect(metrics).toMatchObject({
    'jobdeck_jobs{class="B",state="running"}': 1,
    'jobdeck_jobs{class="B",state="queued"}': 1,
    'jobdeck_jobs{class="A",state="held"}': 1,
    'jobdeck_queue_oldest_seconds{class="A"}': 0,
    'jobdeck_slots_wanted{pool="night"}': 1,
    'jobdeck_slots_wanted{pool="default"}': 0,
  });
  expect(metrics['jobdeck_queue_oldest_seconds{class="B"}']).toBeGreaterThan(0);
  await admin.api.post(`/jobs/${first.id}/cancel`);
});

it("shows a target's state", async () => {
  const ready = 'jobdeck_target_state{target="sysa",state="ready"}';
  expect((await scrape())[ready]).toBe(1);
  await stack.admin.api.post('/targets/sysa/drain').expect(200);
  expect(await scrape()).toMatchObject({ [ready]: 0, [ready.replace('ready', 'drained')]: 1 });
});

it.each(['deploy/monitoring/alerts.yaml', 'deploy/monitoring/dashboard.json', 'docs/operations.md'])(
  'has every metric that %s names',
  async (file) => {
    const served = (await (await get('/metrics')).text()).match(/\w+(?=\{| (?:counter|gauge|histogram)$)/gm);
    const text = readFileSync(join(ROOT, file), 'utf8');
    const section = /^## Monitoring$.*?(?=^## |$(?!\n))/ms.exec(text)?.[0] ?? text;
    const named = section.match(/\b(?:jobdeck|process)_\w+/g);
    expect(named.length).toBeGreaterThan(5);
    expect(named.filter((name) => !served.includes(name))).toEqual([]);
  },
);

it('is alive but not ready while PostgreSQL refuses it, and still has metrics', async () => {
  const READY = [200, { ready: true, waitingFor: [] }];
  expect(await readiness()).toEqual(READY);
  await stack.query('ALTER ROLE jobdeck_spool NOLOGIN');
  await stack.query(
    "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = 'jobdeck_spool'",
  );
  expect(await readiness()).toEqual([503, { ready: false, waitingFor: ['postgres'] }]);
  expect((await get('/health/live')).status).toBe(200);
  expect(await scrape()).toMatchObject({
    'jobdeck_ready{service="spool"}': 0,
    'jobdeck_ready{service="auth"}': 1,
  });
  await stack.query('ALTER ROLE jobdeck_spool LOGIN');
  await vi.waitFor(async () => expect(await readiness()).toEqual(READY), 30_000);
});

it.each([
  ['jcl', 'JOBDECK_MONITOR_PORT', () => `${port}`],
  ['jcl', 'JOBDECK_NATS_URL', (env) => env.JOBDECK_NATS_URL_JCL.replace('@', 'wrong@')],
  ['spool', 'JOBDECK_DATABASE_URL', (env) => env.JOBDECK_DATABASE_URL_SPOOL.replace('@', 'wrong@')],
  ['gateway', 'JOBDECK_TRUSTED_PROXIES', () => '127.0.0.1, proxy'],
])('does not start %s with a bad %s, and names it', async (service, setting, valueFor) => {
  const env = await stack.settingsOf(service);
  const bad = { ...env, JOBDECK_MONITOR_PORT: '', [`${setting}_${service.toUpperCase()}`]: valueFor(env) };
  await expect(startReplica(service, bad)).rejects.toThrow(setting);
});

it('does not start on the schema of a later release', async () => {
  await stack.query(
    "INSERT INTO spool.migrations (timestamp, name) VALUES (9999999999999, 'Later9999999999999')",
  );
  const env = { ...(await stack.settingsOf('spool')), JOBDECK_MONITOR_PORT: '' };
  await expect(startReplica('spool', env)).rejects.toThrow(
    /A later release .* Later9{13}\. Start that release/,
  );
});

it('is not ready while NATS does not answer', async () => {
  const nats = await stack.pidOf('nats');
  process.kill(nats, 'SIGSTOP');
  const [status, { waitingFor }] = await readiness().finally(() => process.kill(nats, 'SIGCONT'));
  expect([status, waitingFor]).toEqual([503, expect.arrayContaining(['nats'])]);
});
