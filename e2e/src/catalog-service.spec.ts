import { hash, randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import * as contracts from '@jobdeck/contracts';
import { describeJobCatalog, endEntry, stepEntry } from '@jobdeck/engine/testing';
import { Bus, digestOfReach, ServiceCredential, Settings, startService, streamOf } from '@jobdeck/platform';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
// eslint-disable-next-line @nx/enforce-module-boundaries -- the runner's own adapter is what is under test
import { RemoteCatalog } from '../../services/runner/src/remote-catalog.js';
import { useStack } from './support/index.js';

const { attemptMessages, authMessages, buildMessages, cacheMessages, journalMessages } = contracts;
const NOTHING = { datasets: [], files: [], batches: [], replay: null, claimsNames: false };

const stack = useStack({
  env: { JOBDECK_RUNNER_POOLS: 'default' },
  site: { classes: { N: { pool: 'idle' } } },
});
let app;
let bus;
let scheduler;
let dev1;
let jobs = 0;

// The test stands in for the scheduler, which grants locks and gives each attempt its token.
beforeAll(async () => {
  app = await standIn('scheduler');
  bus = app.get(Bus);
  scheduler = new ServiceCredential(bus, app.get(Settings));
  [dev1] = await Promise.all(['DEV1', 'DEV2'].map((id) => stack.addUser(id)));
});
afterAll(() => app.close());

async function standIn(name) {
  const environment = { ...(await stack.settingsOf(name)), JOBDECK_LOG_LEVEL: 'silent' };
  return startService({ name, module: class StandIn {} }, environment);
}

/** Unless `planned` says otherwise, its plan names what it locks, and has an IDCAMS step. */
async function createJob(locks, user = 'DEV1', planned = { claimsNames: true }) {
  const reach = { ...NOTHING, datasets: locks.map(({ name }) => name), ...planned };
  const job = `JOB9${String(++jobs).padStart(4, '0')}`;
  const request = { job, owner: { user, role: 'developer' }, locks };
  expect((await bus.call(journalMessages.acquire, await scheduler.get(), [request])).granted).toBe(job);
  return async (attempt) => {
    const delegation = { user, job, attempt, reach: digestOfReach(reach) };
    const { token } = await bus.call(authMessages.delegate, await scheduler.get(), delegation);
    return Object.assign(new RemoteCatalog(bus, { job: { id: job }, reach }, { token }), { id: job, token });
  };
}

describeJobCatalog('the catalog service', async () => ({ prefix: 'DEV1', createJob }));

describe('the catalog service', () => {
  const end = (changes) => ({
    ...{ kind: 'end', outcome: { kind: 'completed', returnCode: 0 }, endedAt: new Date().toISOString() },
    ...{ changes, systemMessages: [], diagnostics: [] },
  });
  const attributes = { organization: 'sequential', recfm: 'FB', lrecl: 80, encoding: 'local', layout: null };

  async function begin(user, ...names) {
    const catalog = await (
      await createJob(
        names.map((name) => ({ name, mode: 'exclusive' })),
        user,
      )
    )(1);
    await catalog.begin();
    return catalog;
  }

  it('takes an entry that changes no data set once, however many of its repeats race', async () => {
    const job = await begin('DEV1');
    for (const entry of [stepEntry(1, []), stepEntry(2, []), endEntry()])
      await Promise.all([1, 2, 3, 4].map(() => job.commit(entry)));
    const entries = await bus.call(journalMessages.read, await scheduler.get(), { id: job.id, after: 0 });
    expect(entries.map(({ position, entry }) => `${position} ${entry.kind}`)).toEqual([
      '1 step',
      '2 step',
      '3 end',
    ]);
  });

  it('releases a lock that is granted while the end of its job waits for the journal', async () => {
    const job = await begin('DEV1');
    const gate = new pg.Client((await stack.settingsOf('catalog')).JOBDECK_DATABASE_URL_CATALOG);
    await gate.connect();
    onTestFinished(() => gate.end());
    const waiting = (count) =>
      expect
        .poll(() => stack.query('SELECT FROM pg_locks WHERE NOT granted'), { timeout: 60_000 })
        .toHaveLength(count);

    // The grant stops at its insert, where it has the journal's row.
    await gate.query(
      `BEGIN; INSERT INTO catalog.locks (job, name, mode) VALUES ('${job.id}', 'DEV1.LATE', 'shared')`,
    );
    const granted = job.lock({ name: 'DEV1.LATE', mode: 'exclusive' });
    await waiting(1);
    const ended = job.commit(endEntry());
    await waiting(2);
    await gate.query('ROLLBACK');

    expect(await granted).toBeNull();
    await ended;
    expect(await stack.query('SELECT FROM catalog.locks WHERE job = $1', [job.id])).toEqual([]);
  });

  it('takes back the locks of a claim that failed, once the job is held', async () => {
    const save = () => dev1.api.put('/datasets/DEV1.WANTED/content').type('text').send('NEW');
    const { id } = await dev1.submit(
      '//LATER JOB 1,CLASS=N\n//S EXEC PGM=IEFBR14\n//D DD DSN=DEV1.WANTED,DISP=OLD\n',
    );
    const locks = [{ name: 'DEV1.WANTED', mode: 'exclusive' }];
    const request = { job: id, owner: { user: 'DEV1', role: 'developer' }, locks };
    await bus.call(journalMessages.acquire, await scheduler.get(), [request]);
    await save().expect(409);
    await dev1.api.post(`/jobs/${id}/hold`).expect(200);
    expect((await save()).ok).toBe(true);
  });

  it('takes back no lock that has been granted again since, or whose job has begun', async () => {
    const locks = [{ name: 'DEV1.TAKEN', mode: 'exclusive' }];
    const job = await (await createJob(locks))(1);
    const call = async (message, input) => bus.call(message, await scheduler.get(), input);
    const request = { job: job.id, owner: { user: 'DEV1', role: 'developer' }, locks };
    for (const goOn of [() => call(journalMessages.acquire, [request]), () => job.begin()]) {
      const { grant } = await call(journalMessages.grant, { id: job.id });
      await goOn();
      await call(journalMessages.unlock, { id: job.id, grant });
      await dev1.api.put('/datasets/DEV1.TAKEN/content').type('text').send('NEW').expect(409);
    }
    expect(await call(journalMessages.grant, { id: job.id })).toEqual({ grant: null });
  });

  it("grants nothing for knowing a blob's hash", async () => {
    await stack.admin.put('DEV1.SECRET', 'SECRET\n');
    const [{ entry }] = await (await begin('DEV1', 'DEV1.SECRET')).lookUp(['DEV1.SECRET']);
    const thief = await begin('DEV2', 'DEV2.COPY');
    expect(await thief.lookUp(['DEV1.SECRET'])).toMatchObject([{ status: 'denied' }]);
    await expect(thief.readBlob(entry.content.blob).next()).rejects.toMatchObject({ code: 'not-found' });
    const changes = [
      { action: 'define', name: 'DEV2.COPY', attributes },
      { action: 'write', name: 'DEV2.COPY', member: null, content: entry.content },
    ];
    await expect(thief.commit(end(changes))).rejects.toMatchObject({ code: 'not-allowed' });
  });

  it('refuses a change for which the job has no lock', async () => {
    const commit = (await begin('DEV1')).commit(
      end([{ action: 'define', name: 'DEV1.UNLOCKED', attributes }]),
    );
    await expect(commit).rejects.toThrow('without its lock');
  });

  it('answers no request without a token of the right kind', async () => {
    const input = { id: 'JOB00001', after: 0 };
    const user = await bus.call(authMessages.delegate, await scheduler.get(), {
      user: 'ADMIN',
      job: input.id,
      attempt: 1,
      reach: '',
    });
    await expect(bus.call(journalMessages.read, null, input)).rejects.toMatchObject({
      code: 'not-signed-in',
    });
    await expect(bus.call(journalMessages.read, user, input)).rejects.toMatchObject({ code: 'not-allowed' });
    const [header, , signature] = user.token.split('.');
    const altered = { token: [header, (await scheduler.get()).token.split('.')[1], signature].join('.') };
    await expect(bus.call(journalMessages.read, altered, input)).rejects.toMatchObject({
      code: 'not-signed-in',
    });
  });
});

describe("a job's token", () => {
  const refused = (call, code) => expect(call).rejects.toMatchObject({ code });
  const text = async (job, blob) => (await buffer(job.readBlob(blob))).toString().trimEnd();
  const blobOf = async (job, name) => (await job.lookUp([name]))[0].entry.content.blob;
  const shared = (name) => ({ name, mode: 'shared' });
  const audited = (query) =>
    expect.poll(async () => (await stack.admin.api.get('/audit').query(query)).text, { timeout: 30_000 });
  async function begin(planned, locks = []) {
    const job = await (await createJob(locks, 'DEV1', planned))(1);
    await job.begin();
    return job;
  }

  beforeAll(async () => {
    for (const name of ['NAMED', 'OTHER', 'LIB(A)']) await dev1.put(`DEV1.OWN.${name}`, `${name}\n`);
  });

  it("reaches the data sets that its plan names, and no other of its owner's", async () => {
    const job = await begin({ datasets: ['DEV1.OWN.NAMED'] });
    expect(await text(job, await blobOf(job, 'DEV1.OWN.NAMED'))).toBe('NAMED');
    expect(await job.lookUp(['DEV1.OWN.OTHER', 'DEV1.OWN.ABSENT'])).toMatchObject([
      { status: 'denied' },
      { status: 'denied' },
    ]);
    expect((await job.list('DEV1.**')).map(({ name }) => name)).toEqual(['DEV1.OWN.NAMED']);
    await refused(job.members('DEV1.OWN.LIB'), 'not-allowed');
    await refused(job.lock(shared('DEV1.OWN.OTHER')), 'not-allowed');
    await refused(
      job.commit(stepEntry(1, [{ action: 'delete', name: 'DEV1.OWN.OTHER', member: null }])),
      'not-allowed',
    );
    await refused(
      bus.call(attemptMessages.begin, job, { ...NOTHING, datasets: ['DEV1.OWN.OTHER'] }),
      'not-allowed',
    );
    await audited({ kind: 'refusal', text: job.id }).toContain('asked for DEV1.OWN.OTHER');
  });

  it("reads what IDCAMS finds only after claiming it, within its owner's rights", async () => {
    const witness = await begin({ datasets: ['DEV1.OWN.OTHER'] });
    const blob = await blobOf(witness, 'DEV1.OWN.OTHER');
    const job = await begin({ claimsNames: true });
    const seen = JSON.stringify([await job.lookUp(['DEV1.OWN.OTHER']), await job.list('DEV1.OWN.*')]);
    expect(seen).toContain('DEV1.OWN.OTHER');
    expect(seen).not.toContain(blob);
    await refused(text(job, blob), 'not-found');
    await refused(job.members('DEV1.OWN.LIB'), 'not-allowed');
    await refused(job.lock(shared('DEV2.DATA')), 'not-allowed');

    for (const name of ['DEV1.OWN.OTHER', 'DEV1.OWN.LIB']) expect(await job.lock(shared(name))).toBeNull();
    expect(await text(job, await blobOf(job, 'DEV1.OWN.OTHER'))).toBe('OTHER');
    expect(await job.members('DEV1.OWN.LIB')).toHaveLength(1);
    await audited({ kind: 'claim', text: job.id }).toContain('named DEV1.OWN.LIB at run time');
  });

  it('reaches the cluster behind a path, and can write no link of its own', async () => {
    const defined = await dev1.run(
      [
        ...['//J JOB 1', '//S EXEC PGM=IDCAMS', '//SYSPRINT DD SYSOUT=*', '//SYSIN DD *'],
        ' DEFINE CLUSTER (NAME(DEV1.V.K) KEYS(4 0) RECORDSIZE(80 80))',
        ' DEFINE AIX (NAME(DEV1.V.X) RELATE(DEV1.V.K) KEYS(2 4))',
        ' DEFINE PATH (NAME(DEV1.V.P) PATHENTRY(DEV1.V.X))',
      ].join('\n'),
    );
    expect(defined.result).toBe('CC 0000');
    const job = await begin({}, [{ name: 'DEV1.V.P', mode: 'exclusive' }]);
    const found = await job.lookUp(['DEV1.V.P', 'DEV1.V.X', 'DEV1.V.K']);
    expect(found.map(({ status }) => status)).toEqual(['found', 'found', 'found']);
    expect(await job.lock(shared('DEV1.V.K'))).toBeNull();

    const { attributes } = found[0].entry;
    attributes.vsam.related = 'DEV1.OWN.OTHER';
    await refused(
      job.commit(stepEntry(1, [{ action: 'define', name: 'DEV1.V.P', attributes }])),
      'not-allowed',
    );
    expect(await job.lookUp(['DEV1.OWN.OTHER'])).toMatchObject([{ status: 'denied' }]);
  });

  it('reaches a cluster that was defined anew while its path was in use', async () => {
    const idcams = (...commands) =>
      dev1.run(
        ['//J JOB 1', '//S EXEC PGM=IDCAMS', '//SYSPRINT DD SYSOUT=*', '//SYSIN DD *', ...commands].join(
          '\n',
        ),
      );
    const define = ' DEFINE CLUSTER (NAME(DEV1.W.K) KEYS(4 0) RECORDSIZE(80 80))';
    await idcams(define, ' DEFINE PATH (NAME(DEV1.W.P) PATHENTRY(DEV1.W.K))');
    const job = await begin({}, [shared('DEV1.W.P')]);
    expect((await idcams(' DELETE DEV1.W.K', define)).result).toBe('CC 0000');
    expect(await job.lookUp(['DEV1.W.K'])).toMatchObject([
      { entry: { attributes: { vsam: { dependents: [] } } } },
    ]);
  });

  it("reads the sent files that its plan names, and none of another job's blobs", async () => {
    const send = async (content) => (await dev1.api.post('/files').send(content)).body.files[0].sha256;
    const [named, other] = [await send('named'), await send('other')];
    const [job, neighbour] = [await begin({ files: [named] }), await begin({ files: [other] })];
    expect([await text(job, named), await text(neighbour, other)]).toEqual(['named', 'other']);
    await refused(text(job, other), 'not-found');
    await refused(
      bus.stream(journalMessages.readBlob, job, { job: neighbour.id, blob: other, offset: 0 }),
      'not-found',
    );
  });

  it('replays only the step that its plan names, and reads only the inputs of that', async () => {
    const failed = await begin({ datasets: ['DEV1.OWN.NAMED', 'DEV1.OWN.OTHER'] });
    const [input] = await failed.lookUp(['DEV1.OWN.NAMED']);
    const unused = await blobOf(failed, 'DEV1.OWN.OTHER');
    await failed.commit({
      ...stepEntry(1),
      inputs: { lookUps: { 'DEV1.OWN.NAMED': input }, lists: {}, members: {} },
    });
    const replay = { job: failed.id, step: 1 };
    await refused(bus.call(attemptMessages.replay, await begin({}), replay), 'not-allowed');
    const job = await begin({ replay });
    await bus.call(attemptMessages.replay, job, replay);
    expect(await text(job, input.entry.content.blob)).toBe('NAMED');
    await refused(text(job, unused), 'not-found');
  });

  it('reaches only the batch of a build that its plan names', async () => {
    const request = { files: {}, units: {}, programs: [], remove: ['GONE'] };
    const { id } = (await dev1.api.post('/builds?library=DEV1.LOAD').send(request).expect(201)).body;
    const work = async (job) => {
      const { output, bytes } = await bus.stream(buildMessages.work, job, { id, batch: 0 });
      await buffer(bytes);
      return output;
    };
    for (const batches of [[], [`${id},1`]]) await refused(work(await begin({ batches })), 'not-found');
    const job = await begin({ batches: [`${id},0`] });
    expect((await work(job)).remove).toEqual(['GONE']);
    await job.commit(endEntry());
    await refused(work(job), 'fenced');
  });

  it('reports only the programs of its own batch', async () => {
    const source = (await dev1.api.post('/files').send('int main (void) { return 0; }\n')).body.files[0]
      .sha256;
    const unit = { language: 'c', options: '', includes: {}, calls: [] };
    const programOf = (name) => ({
      ...{ name, source: `${name}.c`, include: [], entry: null },
      ...{ module: `load/${name}`, listing: `listings/${name}.lst` },
    });
    const request = {
      files: { 'A.c': source, 'B.c': source },
      units: { 'A.c': unit, 'B.c': unit },
      programs: ['A', 'B'].map(programOf),
    };
    const { id } = (await dev1.api.post('/builds?wait=false').send(request).expect(201)).body;
    const job = await begin({ batches: [`${id},0`] });
    const report = (path) => {
      const made = { result: 'failed', compiled: [], diagnostics: [], compiler: null, toolchain: null };
      const result = { source: path, ...made, job: job.id, runner: 'test', milliseconds: 0 };
      return bus.call(buildMessages.report, job, { id, result }, { bytes: streamOf() });
    };
    await expect(report('B.c')).rejects.toThrow('B.c, which is not in its batch');
    await report('A.c');
  });

  it('uses the cache only while it is current, but settles its last claim after its end', async () => {
    const [kept, other] = ['kept', 'other'].map((word) => hash('sha256', word));
    async function claim(job, key) {
      const { output, bytes } = await bus.stream(cacheMessages.claim, job, {
        key,
        kind: 'link',
        ticket: randomUUID(),
      });
      return `${output.status} ${await buffer(bytes)}`.trim();
    }
    const settle = (job, key, text) =>
      bus.call(cacheMessages.settle, job, { key, hasResult: true }, { bytes: streamOf(Buffer.from(text)) });
    const attempts = await createJob([]);
    const [first, second] = [await attempts(1), await attempts(2)];
    await first.begin();
    expect(await claim(first, kept)).toBe('yours');
    await second.begin();
    await refused(claim(first, other), 'fenced');
    await refused(settle(first, kept, 'first'), 'fenced');

    expect(await claim(second, kept)).toBe('yours');
    await second.commit(endEntry());
    await settle(second, kept, 'second');
    await refused(settle(second, other, 'late'), 'fenced');
    await refused(claim(second, kept), 'fenced');
    const next = await begin({});
    expect([await claim(next, kept), await claim(next, other)]).toEqual(['hit second', 'yours']);
  });

  it('reaches nothing once a later attempt has begun, or the job has ended', async () => {
    const attempts = await createJob([shared('DEV1.OWN.NAMED'), shared('DEV1.OWN.LIB')]);
    const [first, second] = [await attempts(1), await attempts(2)];
    await refused(first.lookUp(['DEV1.OWN.NAMED']), 'fenced');
    await first.begin();
    const blob = await blobOf(first, 'DEV1.OWN.NAMED');
    await second.begin();
    const reachesNothing = async (job) => {
      await refused(job.lookUp(['DEV1.OWN.NAMED']), 'fenced');
      await refused(job.list('DEV1.**'), 'fenced');
      await refused(job.members('DEV1.OWN.LIB'), 'fenced');
      await refused(text(job, blob), 'fenced');
      await refused(bus.call(attemptMessages.writeBlob, job, {}), 'fenced');
    };
    await reachesNothing(first);
    expect(await text(second, blob)).toBe('NAMED');
    await second.commit(endEntry());
    await reachesNothing(second);
  });

  it('is refused by every service wherever its owner would be taken', async () => {
    const gateway = await standIn('gateway');
    onTestFinished(() => gateway.close());
    const job = await begin({ claimsNames: true });
    const send = (message, input) => gateway.get(Bus).call(message, job, input);
    const { describe } = contracts.schedulerMessages;
    const forUsers = Object.entries(contracts)
      .flatMap(([name, messages]) => (name.endsWith('Messages') ? Object.values(messages) : []))
      .filter(
        (message) => message.from.includes('user') && ![describe, journalMessages.readBlob].includes(message),
      );
    expect(forUsers.length).toBeGreaterThan(60);
    for (const message of forUsers)
      await expect(send(message, {})).rejects.toThrow(`A job may not send ${message.subject}`);
    const { id } = await dev1.run('//J JOB 1\n//S EXEC PGM=IEFBR14\n');
    await refused(send(describe, { id }), 'not-found');
  });
});
