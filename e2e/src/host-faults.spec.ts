import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { makeCertificate } from './support/certificate.js';
import { compileJob, greeter, HOST_PASSWORD, TRANSPORTS, useHosts } from './support/hosts.js';
import { freePort } from './support/ports.js';
import { BUILD_TICKER, emptyJob, jcl, tickStep } from './support/programs.js';
import { startReplica } from './support/replica.js';

const TICKET_KEY = '0123456789ABCDEF';
const WRONG = 'not the pass phrase';
const SOON = { timeout: 90_000 };
const [httpsPort, ftpsPort] = [await freePort(), await freePort()];

/** What each transport says when it signs in, submits, is told the job's id, asks for status, and reads output. */
const WIRE = {
  zosmf: {
    signIn: /^POST .*authenticate/,
    submit: /^PUT \/zosmf\/restjobs\/jobs /,
    accepted: /201 Created[^]*"jobid"/,
    status: /^GET .*jobid=/,
    output: /^GET .*\/records/,
    signOff: /^DELETE .*authenticate/,
  },
  ftp: {
    signIn: /^PASS /,
    submit: /^STOR JOB/,
    accepted: /known to JES/,
    status: /^LIST JOB/,
    output: /^RETR JOB/,
    signOff: /^QUIT/,
  },
};

/** It has no room, and below /sleepy gives no answer at all. */
const unwell = createServer(
  ({ url }, response) => url.startsWith('/sleepy') || response.writeHead(503).end(),
);
await once(unwell.listen(0, '127.0.0.1'), 'listening');
const unwellUrl = `http://127.0.0.1:${unwell.address().port}`;
afterAll(() => void unwell.close().closeAllConnections());

const otherThan = (kind) => (kind === 'ftp' ? 'zosmf' : 'ftp');

const pair = useHosts(
  (hosts) => {
    const file = (name, text) => (
      writeFileSync(join(hosts.host.home, name), text),
      { file: join(hosts.host.home, name) }
    );
    makeCertificate(join(hosts.host.home, 'cert.pem'), join(hosts.host.home, 'key.pem'));
    const ca = { file: join(hosts.host.home, 'cert.pem') };
    const passticket = { application: 'JOBDECK', key: file('ticket.key', `${TICKET_KEY}\n`) };
    const own = { user: undefined, password: undefined, perUser: true };
    const ofKind = (kind, url) => ({
      [kind]: hosts.target(kind, { restSeconds: 0.5 }),
      [`${kind}-hasty`]: hosts.target(kind, { timeoutSeconds: 4, outageSeconds: 1, restSeconds: 0.5 }),
      [`${kind}-brief`]: hosts.target(kind, { idleSeconds: 0.2 }),
      [`${kind}-wrong`]: hosts.target(kind, { password: file(`${kind}.password`, WRONG + kind) }),
      [`${kind}-twin`]: hosts.target(otherThan(kind), { password: file(`${kind}.password`, WRONG + kind) }),
      [`${kind}-own`]: hosts.target(kind, own),
      [`${kind}-tls`]: hosts.target(kind, {
        url,
        ca,
        password: undefined,
        passticket: { ...passticket, application: kind === 'ftp' ? 'FTPD' : 'JOBDECK' },
      }),
      [`${kind}-untrusted`]: hosts.target(kind, { url }),
    });
    return {
      env: { JOBDECK_LEASE_SECONDS: '4' },
      site: {
        targets: {
          ...ofKind('zosmf', `https://127.0.0.1:${httpsPort}`),
          ...ofKind('ftp', `ftps://127.0.0.1:${ftpsPort}`),
          sleepy: hosts.target('zosmf', {
            url: `${unwellUrl}/sleepy`,
            timeoutSeconds: 0.3,
            restSeconds: 3600,
          }),
          busy: hosts.target('zosmf', { url: unwellUrl, restSeconds: 3600 }),
          narrow: hosts.target('zosmf', { maxJobs: 2 }),
          netrc: hosts.target('ftp', {
            user: undefined,
            password: undefined,
            netrc: file('netrc', `machine 127.0.0.1 login build password "${HOST_PASSWORD}"\r\n`),
          }),
        },
        compilers: {
          cobol: {
            programs: ['IGYCRCTL'],
            for: {
              ZOSMF: { targets: ['zosmf', 'ftp'] },
              FTP: { targets: ['ftp', 'zosmf'] },
              DEV: { targets: ['narrow', 'ftp'] },
              LATE: { targets: ['sleepy', 'busy', 'ftp'] },
            },
          },
        },
      },
    };
  },
  { site: { ftp: { application: 'FTPD' } } },
);
const users = {};

const compile = () => compileJob('IGYWC', greeter());
const ping = async (user, target) => (await user.api.post(`/targets/${target}/ping`).expect(200)).body.checks;
const failedCheck = async (user, target) => (await ping(user, target)).find(({ passed }) => !passed);
const stateOf = async (name) =>
  (await users.dev.api.get('/targets')).body.items.find((target) => target.name === name);

beforeAll(async () => {
  for (const id of ['ZOSMF', 'FTP', 'DEV', 'LATE']) users[id.toLowerCase()] = await pair.stack.addUser(id);
  for (const application of ['JOBDECK', 'FTPD'])
    await pair.host.admin.api
      .put(`/passticket-applications/${application}`)
      .send({ legacyKey: TICKET_KEY })
      .expect(200);
  await pair.build.run(BUILD_TICKER);
});

describe.each(TRANSPORTS)('over %s', (kind) => {
  const [proxy, wire] = [pair.proxies[kind], WIRE[kind]];
  const other = otherThan(kind);
  const bothAreReady = () =>
    expect
      .poll(async () => [(await stateOf(kind)).state, (await stateOf(other)).state], SOON)
      .toEqual(['ready', 'ready']);

  it('finds the job when the answer to its submit is lost, and reads on when a fetch breaks off', async () => {
    await bothAreReady();
    const before = await pair.submitted();
    proxy.spoil({ on: wire.accepted, then: 'drop' });
    proxy.spoil({ on: wire.output, then: 'drop', times: 2 });
    const { steps } = await users[kind].run(compile());
    expect(steps).toMatchObject([{ result: 'CC 0000', target: kind }]);
    expect([await pair.submitted(), proxy.unused]).toEqual([before + 1, 0]);
  });

  it('falls back from a target that fails before it has the job, rests it, and takes it up again', async () => {
    await bothAreReady();
    await pair.quiet();
    proxy.to = 0;
    proxy.cutAll();
    const [step] = (await users[kind].run(compile())).steps;
    expect(step).toMatchObject({
      result: 'CC 0000',
      target: other,
      targetReason: expect.stringContaining(`; ${kind} `),
    });
    expect((await stateOf(kind)).state).toBe('resting');
    pair.connectProxies();
    await bothAreReady();
    await expect.poll(() => pair.leftovers(), SOON).toEqual([]);
  });

  it('tries a refused password once for all who wait, on any target, until it has changed', async () => {
    await pair.quiet();
    for (const one of TRANSPORTS) pair.proxies[one].requests = [];
    const signIns = () => proxy.count(wire.signIn) + pair.proxies[other].count(WIRE[other].signIn);
    const [target, twin] = [`${kind}-wrong`, `${kind}-twin`];
    const jobs = await Promise.all(
      Array.from({ length: 10 }, (_, index) =>
        users.dev.run(emptyJob(), { target: index % 2 ? target : twin }),
      ),
    );
    for (const job of jobs)
      expect(job).toMatchObject({
        result: 'SYS FAIL',
        reason: expect.stringContaining('refused the sign-in of BUILD'),
      });
    expect(await failedCheck(users.dev, target)).toMatchObject({ name: 'sign-in' });
    expect(signIns()).toBe(1);
    expect(await stateOf(twin)).toMatchObject({ state: 'refused', reason: expect.stringContaining('BUILD') });
    await pair.stack.admin.api.post(`/targets/${target}/resume`).expect(200);
    await ping(users.dev, target);
    expect(signIns()).toBe(2);
    writeFileSync(join(pair.host.home, `${kind}.password`), `\ufeff${HOST_PASSWORD}\r\n`);
    expect(await failedCheck(users.dev, target)).toBeUndefined();
    expect((await stateOf(twin)).state).toBe('ready');
  });

  it("tells the three refusals apart, and works with a programmer's own credential", async () => {
    const [target, id] = [`${kind}-own`, `ANN${kind.slice(0, 1).toUpperCase()}`];
    const password = `the phrase of ${id}`;
    const refusalOf = async (given, change) => {
      await pair.host.admin.api.patch(`/users/${id}`).send(change).expect(200);
      await users.dev.api
        .put(`/targets/${target}/credential`)
        .send({ user: id, password: given })
        .expect(204);
      return failedCheck(users.dev, target);
    };
    expect(await failedCheck(users.dev, target)).toMatchObject({
      name: 'credential',
      remedy: expect.stringContaining('target login'),
    });
    await pair.host.addUser(id);
    const refusals = [
      await refusalOf(WRONG, { password, expire: false }),
      await refusalOf(password, { password, expire: true }),
      await refusalOf(password, { password, expire: false, revoked: true }),
    ];
    expect(refusals.map(({ detail }) => /: (the [a-z ]+) \(/.exec(detail)?.[1])).toEqual([
      'the credential is wrong',
      'the password has expired',
      'the id is revoked',
    ]);
    expect(new Set(refusals.map(({ remedy }) => remedy)).size).toBe(3);

    await pair.host.admin.api.patch(`/users/${id}`).send({ revoked: false }).expect(200);
    const env = { JOBDECK_KEY: users.dev.key };
    expect(
      (
        await pair.stack.cli(['target', 'login', target, '--user', id, '--password-stdin'], {
          env,
          input: `${password}\n`,
        })
      ).status,
    ).toBe(0);
    const [{ hostJob }] = (await users.dev.run(emptyJob(), { target })).steps;
    expect((await pair.host.admin.job(hostJob)).owner).toBe(id);
    expect(await failedCheck(users.ftp, target)).toMatchObject({ name: 'credential' });
    await users.dev.api.delete(`/targets/${target}/credential`).expect(204);
    await expect.poll(() => failedCheck(users.dev, target), SOON).toMatchObject({ name: 'credential' });
    await users.dev.api.put(`/targets/${target}/credential`).send({ password }).expect(204);
  });

  it("signs in with a programmer's key or .netrc, and lends their session to nobody who names their id", async () => {
    const [target, id] = [`${kind}-own`, `BOB${kind.slice(0, 1).toUpperCase()}`];
    const { key } = await pair.addHostUser(id, HOST_PASSWORD);
    const path = join(pair.stack.home, 'secret');
    const login = async (text, ...args) => {
      writeFileSync(path, text, { mode: 0o600 });
      const env = { JOBDECK_KEY: users.zosmf.key, NETRC: path };
      return (await pair.stack.cli(['target', 'login', target, ...args], { env })).status;
    };
    await users.ftp.api.put(`/targets/${target}/credential`).send({ user: id, password: WRONG }).expect(204);
    expect(await login(`${key}\r\n`, '--user', id, '--key', path)).toBe(0);
    expect(await failedCheck(users.zosmf, target)).toBeUndefined();
    expect(await failedCheck(users.ftp, target)).toMatchObject({ name: 'sign-in' });
    expect(await login(`machine 127.0.0.1 login ${id} password "${HOST_PASSWORD}"`, '--netrc')).toBe(0);
    expect(await failedCheck(users.zosmf, target)).toBeUndefined();
  });

  it('uses one session for a job, and after its end only signs off', async () => {
    await pair.quiet();
    proxy.requests = [];
    const job = await users.dev.run(emptyJob(), { target: `${kind}-brief` });
    const atEnd = proxy.requests.length;
    await expect.poll(() => proxy.count(wire.signOff), SOON).toBeGreaterThan(0);
    expect([job.result, proxy.count(wire.signIn)]).toEqual(['CC 0000', 1]);
    expect(proxy.requests.slice(atEnd).filter((line) => !wire.signOff.test(line))).toEqual([]);
  });
});

it('signs in with fresh PassTickets over TLS or by NETRC, and trusts no other certificate', async () => {
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(pair.host.home, name));
  const ports = { JOBDECK_PORT: String(httpsPort), JOBDECK_FTP_PORT: String(ftpsPort) };
  await startReplica('gateway', {
    ...(await pair.host.settingsOf('gateway')),
    ...ports,
    JOBDECK_TLS_CERT: cert,
    JOBDECK_TLS_KEY: key,
  });
  for (const kind of TRANSPORTS) {
    const jobs = await Promise.all([1, 2].map(() => users.dev.run(emptyJob(), { target: `${kind}-tls` })));
    expect(jobs.map(({ result, reason }) => reason ?? result)).toEqual(['CC 0000', 'CC 0000']);
    expect(await failedCheck(users.dev, `${kind}-untrusted`)).toMatchObject({
      name: 'network',
      remedy: expect.stringContaining('`ca`'),
    });
  }
  expect(await failedCheck(users.dev, 'netrc')).toBeUndefined();
});

describe('a host that says something else', () => {
  const { zosmf: proxy } = pair.proxies;

  it('has a status that is not known shown as received, and its job is followed to the end', async () => {
    const paused = (text) =>
      text
        .replace(/"status":"\w+"/, (was) => '"status":"LIMBO"'.padEnd(was.length))
        .replace('"retcode":"CC 0000"', '"retcode":     null');
    proxy.spoil({ on: /"status":"/, then: paused, times: 9999 });
    const { id } = await users.dev.submit(emptyJob(), { target: 'zosmf' });
    await users.dev.waitFor(id, ({ waitingFor }) => waitingFor?.includes('whose status is "LIMBO"'));
    proxy.release();
    expect((await users.dev.waitFor(id)).result).toBe('CC 0000');
  });

  it("has a list in an unknown layout shown with the job's id, and gets no second job", async () => {
    const before = await pair.submitted();
    proxy.spoil({ on: /"ddname"/, then: (text) => text.replaceAll('"ddname"', '"DDNAME"') });
    const { result, reason } = await users.zosmf.run(compile());
    expect([result, await pair.submitted()]).toEqual(['SYS FAIL', before + 1]);
    expect(reason).toMatch(
      /JOB\d{5} was sent to zosmf, which then gave a list of spool files in an unknown form: "\[\{/,
    );
  });
});

it('passes over a target that is silent and one that has no room, and says why', async () => {
  const [step] = (await users.late.run(compile())).steps;
  expect(step).toMatchObject({ result: 'CC 0000', target: 'ftp' });
  expect(step.targetReason).toMatch(/; sleepy .*; busy has no room/);
});

// These wait out deadlines, and so go side by side.
it('ends with "outcome unknown" when a host falls silent or may have the job, and neither sends it again nor falls back', async () => {
  await pair.quiet();
  for (const kind of TRANSPORTS) pair.proxies[kind].spoil({ on: WIRE[kind].status, then: 'hold', times: 99 });
  const silent = await Promise.all(
    TRANSPORTS.map((kind) => users.dev.submit(emptyJob(), { target: `${kind}-hasty` })),
  );
  await expect.poll(() => TRANSPORTS.every((kind) => pair.proxies[kind].held > 0), SOON).toBe(true);

  const before = await pair.submitted();
  pair.proxies.zosmf.spoil({ on: WIRE.zosmf.submit, then: 'drop' });
  const job = await users.zosmf.run(compile());
  expect(job).toMatchObject({ result: 'SYS FAIL', reason: expect.stringMatching(/^outcome unknown/) });
  expect(await pair.submitted()).toBe(before);
  for (const { id } of silent)
    expect(await users.dev.waitFor(id)).toMatchObject({
      result: 'SYS FAIL',
      reason: expect.stringMatching(/^outcome unknown: JOB\d+ was sent/),
    });
  await expect.poll(() => pair.leftovers(), SOON).toEqual([]);
});

it('cancels the job on the host, over each transport', async () => {
  const cancel = async (kind) => {
    const { id } = await users.dev.submit(jcl('//LONG JOB 1', ...tickStep()), { target: kind });
    const { waitingFor } = await users.dev.waitFor(id, (job) => /which is active/.test(job.waitingFor ?? ''));
    await users.dev.api.post(`/jobs/${id}/cancel`).expect(200);
    const { result } = await users.dev.waitFor(id);
    return [result, (await pair.build.api.get(`/jobs/${waitingFor.slice(0, 8)}`)).body.status];
  };
  expect(await Promise.all([cancel('zosmf'), cancel('ftp')])).toEqual([
    ['ABEND S222', 'ended'],
    ['CANCELED', 404],
  ]);
});

it('ends a job while the host is still removing its work, which goes all the same', async () => {
  const { ftp: proxy } = pair.proxies;
  proxy.spoil({ on: /^DELE 'BUILD\.JD/, then: 'hold' });
  expect((await users.ftp.run(compile())).steps).toMatchObject([{ result: 'CC 0000', target: 'ftp' }]);
  expect(await pair.leftovers()).not.toEqual([]);
  proxy.release();
  await expect.poll(() => pair.leftovers(), SOON).toEqual([]);
});

it('cancels a step while the host hangs, and removes its work afterwards', async () => {
  const { zosmf: proxy } = pair.proxies;
  proxy.spoil({ on: WIRE.zosmf.output, then: 'hold' });
  const { id } = await users.zosmf.submit(compile());
  await expect.poll(() => proxy.held, SOON).toBe(1);
  await users.zosmf.api.post(`/jobs/${id}/cancel`).expect(200);
  expect((await users.zosmf.waitFor(id)).result).toBe('ABEND S222');
  await expect.poll(() => pair.leftovers(), SOON).toEqual([]);
});

it('gives a drained target no work until it is resumed', async () => {
  await users.dev.api.post('/targets/zosmf/drain').expect(403);
  expect((await pair.stack.cli(['target', 'drain', 'zosmf'])).status).toBe(0);
  expect((await users.zosmf.run(compile())).steps).toMatchObject([
    { target: 'ftp', targetReason: expect.stringContaining('zosmf is drained') },
  ]);
  expect((await users.dev.run(emptyJob(), { target: 'zosmf' })).reason).toContain(
    'No target took the work: zosmf is drained',
  );
  expect(await failedCheck(users.dev, 'zosmf')).toBeUndefined();
  await pair.stack.admin.api.post('/targets/zosmf/resume').expect(200);
  expect((await stateOf('zosmf')).state).toBe('ready');
});

it('holds maxJobs across runners, in the order of arrival, and keeps local jobs going meanwhile', async () => {
  const { zosmf: proxy } = pair.proxies;
  await startReplica('runner', await pair.stack.settingsOf('runner'));
  proxy.spoil({ on: WIRE.zosmf.submit, then: 'hold', times: 99 });
  const ids = [];
  for (let count = 1; count <= 10; count++) {
    ids.push((await users.dev.submit(emptyJob(`JOB${count}`), { target: 'narrow' })).id);
    await expect
      .poll(() => stateOf('narrow'), SOON)
      .toMatchObject({ running: Math.min(count, 2), waiting: Math.max(count - 2, 0) });
  }
  await expect.poll(() => proxy.held, SOON).toBe(2);
  expect((await users.dev.job(ids[9])).waitingFor).toBe('a target: narrow is full (maxJobs 2)');
  expect((await users.dev.run(emptyJob())).result).toBe('CC 0000');
  expect((await users.dev.run(compile())).steps).toMatchObject([
    { target: 'ftp', targetReason: expect.stringContaining('narrow is full') },
  ]);
  await users.dev.api.post(`/jobs/${ids[9]}/cancel`).expect(200);
  expect((await users.dev.waitFor(ids.pop())).result).toBe('CANCELED');

  // One of the two slots stays taken, so the other shows the order.
  proxy.releaseLast();
  const [first, second, ...rest] = ids;
  const jobs = await Promise.all(rest.map((id) => users.dev.waitFor(id)));
  const hostJobs = jobs.map(({ steps }) => steps[0].hostJob);
  expect(hostJobs).toEqual(hostJobs.toSorted());
  proxy.release();
  for (const id of [first, second]) expect((await users.dev.waitFor(id)).result).toBe('CC 0000');
});

it('takes over the jobs of a runner that dies, submits none again, and leaves nothing behind', async () => {
  const { zosmf, ftp } = pair.proxies;
  await pair.quiet();
  const before = await pair.submitted();
  zosmf.spoil({ on: WIRE.zosmf.accepted, then: 'hold' });
  ftp.spoil({ on: WIRE.ftp.status, then: 'hold' });
  const whole = await users.dev.submit(emptyJob(), { target: 'zosmf' });
  const step = await users.ftp.api.post('/jobs').query({ cache: 'off' }).type('text').send(compile());
  await expect.poll(() => [zosmf.held, ftp.held], SOON).toEqual([1, 1]);
  process.kill(await pair.stack.pidOf('runner'), 'SIGKILL');
  for (const [user, id] of [
    [users.dev, whole.id],
    [users.ftp, step.body.id],
  ])
    await expect.poll(() => user.job(id), SOON).toMatchObject({ result: 'CC 0000', attempt: 2 });
  expect(await pair.submitted()).toBe(before + 2);
  await expect.poll(() => pair.leftovers(), SOON).toEqual([]);
});

it('has let no secret into a log, a table or a spool file', async () => {
  const tables = await pair.stack.query(
    "SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname IN ('auth', 'scheduler', 'spool', 'catalog')",
  );
  const rows = [];
  for (const { name } of tables) rows.push(...(await pair.stack.query(`SELECT * FROM ${name}`)));
  const values = rows
    .flatMap(Object.values)
    .map((value) => (Buffer.isBuffer(value) ? value.toString() : JSON.stringify(value)));
  const stored = [...values, readFileSync(join(pair.stack.home, 'logs/services.log'), 'utf8')].join('\n');
  expect(stored).toMatch(/host-credential\/ftp-own\/DEV[^]*refused the sign-in/);
  for (const secret of [HOST_PASSWORD, WRONG, 'the phrase of ANN', TICKET_KEY])
    expect(stored).not.toContain(secret);
  expect(await pair.stack.query("SELECT name FROM auth.secrets WHERE sealed LIKE 'clear.%'")).toEqual([]);
});
