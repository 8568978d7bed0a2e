import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { convertJcl } from '@jobdeck/jcl';
import { DEFAULT_LIMITS } from '@jobdeck/contracts';
import { beforeAll, describe, expect, it } from 'vitest';
import { compileJob, greeter, TRANSPORTS, useHosts } from './support/hosts.js';
import { Folder, ROOT } from './support/index.js';
import { cobol, jcl, writeStep } from './support/programs.js';
import { runFtpStep } from './support/zos-ftp-client.js';

const NOBODY_LISTENS = 'http://127.0.0.1:1';
const SOON = { timeout: 90_000 };
const COPYBOOK = cobol('01  RATE PIC 9(3).', 'COPY INNER.');
const INNER = cobol('01  LIMIT-OF PIC 9(3).');
const SYSLIB = '//COBOL.SYSLIB DD DSN=&SYSUID..COPY,DISP=SHR';

const pair = useHosts((hosts) => ({
  ftp: true,
  site: {
    targets: {
      down: hosts.target('zosmf', { url: NOBODY_LISTENS, restSeconds: 3600 }),
      zosmf: hosts.target('zosmf', { libraries: ['BUILD.SHARED.**'], account: 'D42,PAY ROLL' }),
      ftp: hosts.target('ftp', { libraries: ['BUILD.SHARED.**'] }),
      closed: hosts.target('zosmf', { allow: ['PILOTS'] }),
      linux: hosts.target('zosmf', { platform: 'linux' }),
      gone: hosts.target('zosmf', { url: NOBODY_LISTENS, platform: 'linux' }),
    },
    classes: { Z: { targets: ['down', 'zosmf'] } },
    compilers: {
      cobol: {
        programs: ['IGYCRCTL'],
        steplib: ['IGY.V6R4M0.SIGYCOMP'],
        options: 'APOST',
        for: {
          ZOSMF: { targets: ['down', 'zosmf'], class: 'C', outputClass: 'X', space: [2, 7] },
          FTP: { targets: ['down', 'ftp'] },
          PILOTS: { targets: ['linux'] },
          SAFE: { targets: ['gone', 'local'] },
        },
      },
    },
  },
}));
const users = {};

const cli = (user, args, options = {}) =>
  pair.stack.cli(args, { ...options, env: { JOBDECK_KEY: user.key } });
const resultsOf = (job) => job.steps.map(({ result, target }) => `${result} ${target}`);
const errorsOf = (job) => job.diagnostics.filter(({ severity }) => severity === 'error');

beforeAll(async () => {
  for (const id of ['ZOSMF', 'FTP', 'PILOT', 'SAFE', 'PLAIN'])
    users[id.toLowerCase()] = await pair.stack.addUser(id);
  for (const user of [users.zosmf, users.ftp]) {
    const { id } = user;
    await user.put(`${id}.COPY(RATES)`, COPYBOOK);
    await user.put(`${id}.COPY(INNER)`, INNER);
    await user.put(`${id}.COPY(UNUSED)`, INNER);
  }
  await pair.stack.admin.api.put('/groups/PILOTS/members/PILOT').expect(204);
});

describe.each(TRANSPORTS)('over %s', (kind) => {
  const proxy = pair.proxies[kind];

  it('runs an unchanged IGYWCL job with the first target down, and then from the cache', async () => {
    const user = users[kind];
    const text = compileJob(
      'IGYWCL',
      greeter('HELLO', 'COPY RATES.'),
      SYSLIB,
      '//LKED.SYSLMOD DD DSN=&SYSUID..LOAD(HELLO),DISP=(MOD,CATLG)',
    );
    const job = await user.run(text);
    expect(resultsOf(job), JSON.stringify(job)).toEqual([`CC 0000 ${kind}`, `CC 0000 ${kind}`]);
    expect(job.steps[0].targetReason).toMatch(
      /^compilers\.cobol\.for\.\w+; down (cannot be reached|is resting)/,
    );
    expect(job.diagnostics).toEqual([]);
    expect(job.steps[1].targetReason).toContain('it takes what MAKE.COBOL made there');
    expect(await user.spool(job.id, 'COBOL.SYSPRINT')).toContain('LIMIT-OF');
    expect(await user.spool(job.id, 'COBOL.HOSTLOG')).toContain(job.steps[0].hostJob);
    const generated = await user.spool(job.id, 'COBOL.HOSTJCL');
    expect(generated).toMatch(/^\/\/BUILD[A-Z] +JOB /);
    expect(generated).toContain('DSN=IGY.V6R4M0.SIGYCOMP,DISP=SHR');
    expect(generated).toContain("PARM='APOST'");
    expect(proxy.count(/UNUSED/)).toBe(0);
    await pair.quiet();
    expect(await pair.leftovers()).toEqual([]);

    const [submitted, requests] = [await pair.submitted(), proxy.requests.length];
    const again = await user.run(text);
    expect(again.steps).toMatchObject([
      { cached: true, target: kind },
      { cached: true, result: 'CC 0000' },
    ]);
    expect([await pair.submitted(), proxy.requests.length]).toEqual([submitted, requests]);
  });

  it("shows errors on the user's own files and lines, and tries no other target for them", async () => {
    const user = users[kind];
    await user.put(`${user.id}.COPY(BROKEN)`, cobol('01  FINE PIC X.', '01  BAD PIC X USAGE NONSENSE.'));
    const before = await pair.submitted();
    const job = await user.run(compileJob('IGYWCL', greeter('BAD', 'COPY BROKEN.'), SYSLIB), {
      file: 'bad.jcl',
    });
    expect(resultsOf(job)).toEqual([`CC 0012 ${kind}`, 'FLUSH local']);
    expect(errorsOf(job)[0]).toMatchObject({ file: `${user.id}.COPY(BROKEN)`, line: 2, step: 'MAKE.COBOL' });
    expect(await pair.submitted()).toBe(before + 1);

    const missing = await user.run(
      compileJob('IGYWC', greeter('BAD', 'COPY RATES.', 'COPY NOWHERE.'), SYSLIB),
      { file: 'bad.jcl' },
    );
    expect(errorsOf(missing)).toMatchObject([
      { file: 'bad.jcl', line: 10, message: expect.stringContaining(`${user.id}.COPY`) },
    ]);
    expect(JSON.stringify([job, missing]) + (await user.spool(job.id, 'SYSPRINT'))).not.toContain('BUILD.JD');
  });

  it('runs a whole job there, and shows it as one that ran here', async () => {
    const user = users.plain;
    await pair.build.put('BUILD.PROCLIB(ONLYHOST)', jcl('//ONLYHOST PROC', '//INNER EXEC PGM=IEFBR14'));
    const text = jcl(
      '//WHOLE JOB 1,PASSWORD=SECRET',
      '// SET WHO=NOBODY',
      '//FIRST EXEC ONLYHOST',
      ...writeStep('SAY', 'SYSOUT=*', 'café ¬ [1]'),
      '//LOST EXEC PGM=&WHO',
      '//LAST EXEC PGM=IEFBR14',
    );
    const job = await user.run(text, { target: kind, file: 'whole.jcl', set: 'WHO=ABSENT' });
    expect(job).toMatchObject({ name: 'WHOLE', target: kind, result: 'ABEND S806' });
    expect(job.steps).toMatchObject([
      { name: 'FIRST', procStep: 'INNER', program: 'IEFBR14', result: 'CC 0000', target: kind },
      { name: 'SAY', result: 'CC 0000' },
      { name: 'LOST', program: 'ABSENT', result: 'ABEND S806' },
      { name: 'LAST', result: 'FLUSH' },
    ]);
    expect(errorsOf(job)[0]).toMatchObject({ file: 'whole.jcl', line: 11, step: 'LOST' });
    expect((await user.spool(job.id, 'SAY.SYSUT2')).trim()).toBe('café ¬ [1]');
    expect(await user.spool(job.id, 'HOSTJCL')).not.toContain('SECRET');
    const { hostJob } = job.steps[0];
    expect((await pair.build.job(hostJob)).name).toMatch(kind === 'ftp' ? /^BUILD.$/ : /^WHOLE$/);

    const { status, stdout } = await cli(user, ['feedback', '--target', kind, hostJob, '--json']);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { id: hostJob, result: 'ABEND S806', steps: { length: 4 } },
    ]);
    expect((await cli(user, ['feedback', '--target', kind, 'JOB99999'])).status).toBe(4);

    const wrong = await user.run(jcl('//WRONG JOB 1', '//* A comment', '//S EXEC PGM=IEFBR14,BOGUS=1'), {
      target: kind,
      file: 'wrong.jcl',
    });
    expect([wrong.result, errorsOf(wrong)[0]]).toMatchObject(['JCL ERROR', { file: 'wrong.jcl', line: 3 }]);
  });

  it('copies data sets and libraries both ways, with their attributes and bytes', async () => {
    const user = users[kind];
    const name = (last) => `${user.id}.${last}`;
    const copy = async (direction, from, to) =>
      (
        await user.api
          .post('/transfers')
          .send({
            direction,
            target: kind,
            name: direction === 'push' ? from : to,
            hostName: direction === 'push' ? to : from,
          })
          .expect(201)
      ).body;
    const bytesOf = async (who, dataset) =>
      (
        await who.api
          .get(`/datasets/${dataset}/content`)
          .query({ binary: true })
          .responseType('blob')
          .expect(200)
      ).body;
    const records = Buffer.from('0007000000ff15' + '00040000' + '000600000d25', 'hex');
    await user.put(name('VAR'), records, { binary: true, recfm: 'VB', lrecl: 100 });
    await user.run(
      compileJob('IGYWCL', greeter('PUSHED'), '//LKED.SYSLMOD DD DSN=&SYSUID..MODS(PUSHED),DISP=(NEW,CATLG)'),
    );
    for (const [last, part] of [
      ['VAR', ''],
      ['COPY', '(INNER)'],
      ['MODS', '(PUSHED)'],
    ]) {
      const there = `BUILD.${user.id}.${last}`;
      expect(await copy('push', name(last), there)).toMatchObject({ result: 'CC 0000', diagnostics: [] });
      expect(await copy('pull', there, name(`${last}2`))).toMatchObject({
        result: 'CC 0000',
        diagnostics: [],
      });
      const [{ body: was }, { body: is }] = [
        await user.api.get(`/datasets/${name(last)}`),
        await user.api.get(`/datasets/${name(`${last}2`)}`),
      ];
      expect(is).toMatchObject({ organization: was.organization, recfm: was.recfm, lrecl: was.lrecl });
      expect(await bytesOf(user, name(`${last}2${part}`))).toEqual(await bytesOf(user, name(last + part)));
    }
    expect(await pair.build.get(`BUILD.${user.id}.COPY(INNER)`)).toBe(INNER);
    const there = await pair.build.run(
      jcl('//GO JOB 1', '//GO EXEC PGM=PUSHED', `//STEPLIB DD DSN=BUILD.${user.id}.MODS,DISP=SHR`),
    );
    expect(there.result).toBe('CC 0000');

    const clash = await cli(user, ['ds', 'pull', `BUILD.${user.id}.VAR`, name('COPY'), '--target', kind]);
    expect(clash).toMatchObject({ status: 1, stderr: expect.stringContaining('Nothing was copied') });
    expect((await copy('pull', 'BUILD.ABSENT', name('ABSENT'))).diagnostics[0].message).toContain(
      'has no BUILD.ABSENT',
    );
  });

  it('uses libraries that stay on the host, and compiles again when one changes', async () => {
    const user = users[kind];
    const shared = `BUILD.SHARED.${user.id}`;
    await pair.build.put(`${shared}(OUTER)`, cobol('01  FIRST-EDITION PIC X.', 'COPY INNER.'));
    await pair.build.put(
      `${shared}(COMPILE)`,
      jcl('//COMPILE PROC', '//COBOL EXEC PGM=IGYCRCTL', '//SYSPRINT DD SYSOUT=*', '//SYSLIN DD DUMMY'),
    );
    const text = compileJob(
      'COMPILE',
      greeter('SHARED', 'COPY OUTER.'),
      SYSLIB,
      `// DD DSN=${shared},DISP=SHR`,
    ).replace('\n', `\n// JCLLIB ORDER=${shared}\n`);
    expect((await user.run(text)).steps).toMatchObject([{ result: 'CC 0000', target: kind, cached: false }]);
    const before = await pair.submitted();
    expect((await user.run(text)).steps[0].cached).toBe(true);
    expect(await pair.submitted()).toBe(before);
    await pair.build.put(`${shared}(OUTER)`, cobol('01  FINE PIC X.', '01  BAD PIC X USAGE NONSENSE.'));
    expect(errorsOf(await user.run(text))[0]).toMatchObject({ file: `${shared}(OUTER)`, line: 2 });
  });

  it('proves itself with ping --deep, and compiles C', async () => {
    const ping = await cli(users.plain, ['ping', '--target', kind, '--deep', '--json']);
    const { checks } = JSON.parse(ping.stdout);
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
    expect([ping.status, checks.at(-1).name]).toEqual([0, 'link']);

    const folder = new Folder(pair.stack, {
      'main.c': '#include "my_types.h"\n\nint main(void) { return 0; }\n',
      'my_types.h': `/* ${'long '.repeat(30)} */\nint broken = ;\n`,
    });
    const compiled = await cli(users.plain, ['compile', 'main.c', '--target', kind, '--json'], {
      cwd: folder.path,
    });
    expect(JSON.parse(compiled.stdout)).toMatchObject({
      target: kind,
      diagnostics: [{ file: 'my_types.h', line: 2 }],
    });
  });
});

it("writes the site's class, account, output class and space, and keeps any option as text", async () => {
  const options = "X('&SYSUID'), //EVIL EXEC PGM=IEFBR14," + '/*'.repeat(60);
  const folder = new Folder(pair.stack, { 'hello.cbl': greeter() });
  const job = JSON.parse(
    (await cli(users.zosmf, ['compile', 'hello.cbl', '--options', options, '--json'], { cwd: folder.path }))
      .stdout,
  );
  const generated = await users.zosmf.spool(job.id, 'HOSTJCL');
  expect(generated.replace(/\n\/\/ +(?!DD)/g, '')).toContain(
    "JOB (D42,'PAY ROLL'),'JOBDECK ZOSMF',CLASS=C,MSGCLASS=X",
  );
  expect(generated).toContain('SPACE=(CYL,(2,7))');
  expect((await users.zosmf.spool(job.id, 'SYSPRINT')).replace(/\s/g, '')).toContain(
    `APOST,${options}`.replace(/\s/g, ''),
  );
});

it('runs the module of IGYWCLG where it was linked', async () => {
  const job = await users.ftp.run(compileJob('IGYWCLG', greeter()));
  expect(resultsOf(job), JSON.stringify(job)).toEqual(Array(3).fill('CC 0000 ftp'));
  expect(await users.ftp.spool(job.id, 'GO.SYSOUT')).toContain('HELLO SAYS HELLO');
});

it('refuses a job that would run a z/OS module here, before anything is compiled', async () => {
  const before = await pair.submitted();
  const text = compileJob('IGYWCLG', greeter(), '//GO.INPUT DD DSN=&SYSUID..COPY(INNER),DISP=SHR');
  const job = await users.zosmf.run(text);
  expect(job).toMatchObject({ result: 'JCL ERROR', diagnostics: [{ id: 'JDK8601E', step: 'MAKE.GO' }] });
  expect(resultsOf(await users.zosmf.run(text, { target: 'local' }))).toEqual(Array(3).fill('CC 0000 local'));
  expect(await pair.submitted()).toBe(before);
});

it("links an earlier job's object on its own platform, or refuses the job", async () => {
  const link = jcl(
    '//LINK JOB 1',
    '//LKED EXEC PGM=IEWL',
    '//SYSPRINT DD SYSOUT=*',
    '//OBJ DD DSN=&SYSUID..OBJ,DISP=SHR',
    '//SYSLMOD DD DSN=&&LOAD(KEPT),DISP=(NEW,PASS)',
    '//SYSLIN DD *',
    ' INCLUDE OBJ(KEPT)',
  );
  const compile = (name) =>
    compileJob('IGYWC', greeter(name), `//COBOL.SYSLIN DD DSN=&SYSUID..OBJ(${name}),DISP=(MOD,CATLG)`);
  await users.ftp.run(compile('HERE'), { target: 'local' });
  expect(resultsOf(await users.ftp.run(link.replace('OBJ(KEPT)', 'OBJ(HERE)')))).toEqual(['CC 0000 local']);
  await users.ftp.run(compile('KEPT'));
  expect(resultsOf(await users.ftp.run(link))).toEqual(['CC 0000 ftp']);

  const refused = { diagnostics: [{ id: 'JDK8601E', step: 'LKED' }] };
  expect(await users.ftp.run(link, { target: 'local' })).toMatchObject({ result: 'JCL ERROR', ...refused });
  const mixed = `${link} INCLUDE OBJ(HERE)\n`;
  expect((await users.ftp.api.post('/jcl/check').type('text').send(mixed)).body).toMatchObject(refused);

  // The host is a site with no z/OS target.
  const { body: object } = await users.ftp.api
    .get('/datasets/FTP.OBJ(KEPT)/content')
    .query({ binary: true })
    .responseType('blob');
  await pair.build.put('BUILD.OBJ(KEPT)', object, { binary: true });
  expect(await pair.build.run(link)).toMatchObject(refused);
  const folder = new Folder(pair.stack, { 'main.cbl': greeter(), 'kept.o': object });
  const compiled = await cli(users.plain, ['main.cbl', 'kept.o'], {
    program: 'cob2',
    cwd: folder.path,
  });
  expect(compiled.stdout + compiled.stderr).toContain('z/OS object from kept.o and a Linux object');
  expect(compiled.status).not.toBe(0);
});

it("runs an earlier job's module on its own platform, or refuses the job before it compiles", async () => {
  const user = users.zosmf;
  const keep = (options) =>
    user.run(
      compileJob('IGYWCL', greeter('KEPT'), '//LKED.SYSLMOD DD DSN=&SYSUID..KEPT(KEPT),DISP=(MOD,CATLG)'),
      options,
    );
  const go = ['//GO EXEC PGM=KEPT', '//STEPLIB DD DSN=&SYSUID..KEPT,DISP=SHR'];
  await keep();
  const there = await user.run(jcl('//GO JOB 1', ...go));
  expect(resultsOf(there), JSON.stringify(there)).toEqual(['CC 0000 zosmf']);
  expect(await user.spool(there.id, 'SYSOUT')).toContain('KEPT SAYS HELLO');

  const withOwnData = compileJob('IGYWC', greeter(), ...go, '//IN DD DSN=&SYSUID..COPY(INNER),DISP=SHR');
  const refused = { diagnostics: [{ id: 'JDK8601E', step: 'GO' }] };
  expect(await user.run(withOwnData)).toMatchObject({ result: 'JCL ERROR', ...refused });
  expect((await user.api.post('/jcl/check').type('text').send(withOwnData)).body).toMatchObject(refused);
  expect(await user.run(jcl('//GO JOB 1', ...go), { target: 'local' })).toMatchObject(refused);

  const calling = (name, operand) =>
    compileJob(
      'IGYWCL,PARM.COBOL=DYNAM',
      greeter(name, "01  NAME-OF PIC X(8) VALUE 'KEPT'.").replace('    GOBACK', `    CALL ${operand} GOBACK`),
      `//LKED.SYSLMOD DD DSN=&SYSUID..KEPT(${name}),DISP=SHR`,
    );
  const runHere = (name) => user.run(jcl('//GO JOB 1', `//GO EXEC PGM=${name}`, go[1]));
  await user.run(calling('LITERAL', "'KEPT'"), { target: 'local' });
  expect(await runHere('LITERAL')).toMatchObject(refused);
  await user.run(calling('COMPUTED', 'NAME-OF'), { target: 'local' });
  const computed = await runHere('COMPUTED');
  expect([computed.result, errorsOf(computed)[0].message]).toEqual([
    'ABEND S706',
    expect.stringContaining('ZOSMF.KEPT(KEPT) was made for z/OS'),
  ]);
  expect(await user.spool(computed.id, 'SYSOUT')).not.toContain('KEPT SAYS');

  // The module changes after the job was routed.
  const { id } = await user.submit(jcl('//GO JOB 1,TYPRUN=HOLD', ...go));
  await keep({ target: 'local' });
  await user.api.post(`/jobs/${id}/release`).expect(200);
  expect(resultsOf(await user.waitFor(id))).toEqual(['CC 0000 local']);
});

it("runs a module from a host's load library there", async () => {
  const library = '//LKED.SYSLMOD DD DSN=BUILD.SHARED.LOAD(THEIRS),DISP=(MOD,CATLG)';
  await pair.build.run(compileJob('IGYWCL', greeter('THEIRS'), library));
  const job = await users.plain.run(
    jcl('//GO JOB 1', '//JOBLIB DD DSN=BUILD.SHARED.LOAD,DISP=SHR', '//GO EXEC PGM=THEIRS'),
  );
  expect(resultsOf(job), JSON.stringify(job)).toEqual(['CC 0000 zosmf']);
});

it("routes by group, runs a Linux target's object here, and names its own source in an abend", async () => {
  const source = greeter(
    'CRASH',
    '01  TEXT-OF PIC X(3) VALUE SPACES.',
    '01  PACKED REDEFINES TEXT-OF PIC S9(5) COMP-3.',
  ).replace('    GOBACK', '    ADD 1 TO PACKED GOBACK');
  const job = await users.pilot.run(compileJob('IGYWCLG', source), { file: 'crash.jcl' });
  expect(resultsOf(job)).toEqual(['CC 0000 linux', 'CC 0000 local', 'ABEND S0C7 local']);
  expect(errorsOf(job)[0]).toMatchObject({ file: 'crash.jcl', line: 13 });
  expect(resultsOf(await users.plain.run(compileJob('IGYWC', greeter())))).toEqual(['CC 0000 local']);
});

it('falls back to the runner where the route ends with local', async () => {
  const [step] = (await users.safe.run(compileJob('IGYWC', greeter()))).steps;
  expect(step).toMatchObject({
    result: 'CC 0000',
    target: 'local',
    targetReason: expect.stringContaining('gone cannot be reached'),
  });
});

it('sends the jobs of a class to its targets', async () => {
  const job = await users.plain.run(jcl('//BYCLASS JOB 1,CLASS=Z', '//S EXEC PGM=IEFBR14'));
  expect(job).toMatchObject({
    result: 'CC 0000',
    target: 'zosmf',
    steps: [{ targetReason: expect.stringContaining('classes.Z') }],
  });
  const { body } = await users.plain.api.post(`/jobs/${job.id}/restart`).send({ from: 'S' });
  expect(JSON.stringify(body)).toContain('RESTART= on its JOB statement');
  await users.plain.api
    .post('/jobs')
    .query({ target: 'nowhere' })
    .type('text')
    .send(jcl('//J JOB 1'))
    .expect(400, /There is no target nowhere/);
});

it("lets a compile that runs here read a host's library, and asks for no missing member", async () => {
  const { zosmf: proxy } = pair.proxies;
  await pair.build.put('BUILD.SHARED.MANY(THERE)', INNER);
  const copies = ['COPY THERE.', ...Array.from({ length: 150 }, (_, index) => `COPY ABSENT${index % 99}.`)];
  await pair.quiet();
  proxy.requests = [];
  const job = await users.plain.run(
    compileJob('IGYWC', greeter('MANY', ...copies), '//COBOL.SYSLIB DD DSN=BUILD.SHARED.MANY,DISP=SHR'),
  );
  expect(resultsOf(job)).toEqual(['CC 0012 local']);
  expect(await users.plain.spool(job.id, 'SYSPRINT')).toContain('LIMIT-OF');
  expect(proxy.count(/restfiles/)).toBe(3);
  const write = await users.plain.run(
    jcl('//WRITE JOB 1', ...writeStep('S', 'DSN=BUILD.SHARED.MANY(NEW),DISP=SHR', 'X')),
  );
  expect(write.result).toBe('ABEND S913');
});

it("copies a member of a host's product library, as CICS's procedures do", async () => {
  await pair.build.put('BUILD.SHARED.SDFHCOB(DFHEILID)', ' INCLUDE SYSLIB(DFHELII)\n');
  const job = await users.plain.run(
    jcl(
      '//CICS JOB 1',
      '//COPYLINK EXEC PGM=IEBGENER',
      '//SYSUT1 DD DSN=BUILD.SHARED.SDFHCOB(DFHEILID),DISP=SHR',
      '//SYSUT2 DD SYSOUT=*',
      '//SYSPRINT DD DUMMY',
      '//SYSIN DD DUMMY',
    ),
  );
  expect(await users.plain.spool(job.id, 'SYSUT2')).toContain('DFHELII');
});

it("shows what the host says about the generated job on the user's step", async () => {
  const job = await users.ftp.run(compileJob('IGYWC', ''), { file: 'empty.jcl' });
  expect(errorsOf(job)).toMatchObject([{ id: 'JDK3024E', step: 'MAKE.COBOL', file: null, line: null }]);
});

it('lets only those whom a target allows use it, and audits the others', async () => {
  const { api } = users.plain;
  await api.post('/targets/closed/ping').expect(403, /PLAIN may not use the target closed/);
  await api.get('/targets/closed/jobs/JOB00001/feedback').expect(403);
  await api.post('/jobs').query({ target: 'closed' }).type('text').send(jcl('//J JOB 1')).expect(403);
  await users.pilot.api.post('/targets/closed/ping').expect(200);
  const audited = async () => JSON.stringify((await pair.stack.admin.api.get('/audit')).body);
  await expect.poll(async () => (await audited()).match(/may not use the target/g), SOON).toHaveLength(3);
});

it("takes rccbuild's script and server-side files from the host", async () => {
  await pair.build.put('BUILD.RCC.COPY(ONHOST)', INNER);
  await pair.build.put(
    'BUILD.RCC.PROC(COB)',
    jcl(
      '//COB EXEC PGM=IGYCRCTL',
      '//SYSIN DD DSN=BUILD.RCC.SRC(&INPUT),DISP=SHR,RCCEXT=CBL',
      '//SYSLIB DD DSN=BUILD.RCC.COPY,DISP=SHR',
      '//SYSLIN DD DSN=BUILD.RCC.OBJ(&OUTPUT),DISP=SHR,RCCEXT=OBJ',
      '//SYSPRINT DD SYSOUT=*',
    ),
  );
  const source = greeter('REMOTE', 'COPY ONHOST.');
  const folder = new Folder(pair.stack, { 'remote.cbl': source });
  const { hostname, port } = new URL(pair.stack.url);
  const args = [
    '-h',
    `${hostname}@${port}`,
    '-au',
    'ZOSMF',
    '-ap',
    users.zosmf.key,
    '-b',
    'COB',
    '-proclib',
    'BUILD.RCC.PROC',
    '-it',
    'remote.cbl',
    '-ob',
    'remote.obj',
  ];
  const built = await pair.stack.cli(args, { program: 'rccbuild', cwd: folder.path });
  expect(built.status, built.stdout + built.stderr).toBe(0);
  expect(folder.read('remote.obj')).toContain('z/OS');
  expect(await pair.build.get('BUILD.RCC.SRC(REMOTE)')).toBe(source);
  await pair.build.api.get('/datasets/BUILD.RCC.OBJ(REMOTE)/content').query({ binary: true }).expect(200);
});

it("builds on a host by the site's routing, and delivers into a load library there", async () => {
  const main = greeter('MAIN', 'COPY RATES.').replace('    GOBACK', "    CALL 'SUB' GOBACK");
  const folder = new Folder(pair.stack, {
    'main.cbl': main,
    'sub.cbl': greeter('SUB'),
    'old.cbl': greeter('OLD'),
    'rates.cpy': COPYBOOK,
    'inner.cpy': INNER,
  });
  const build = async (...args) =>
    JSON.parse((await cli(users.ftp, ['build', '--json', ...args], { cwd: folder.path })).stdout);
  const delivered = async () =>
    (await pair.build.api.get('/datasets/BUILD.APP.LOAD/members')).body.items.map(({ name }) => name);
  expect(await build()).toMatchObject({ compiled: 3, diagnostics: [] });
  expect(folder.read('build/load/MAIN')).toContain('z/OS');
  const before = await pair.submitted();
  expect(await build()).toMatchObject({ compiled: 0, cached: 3 });
  expect(await pair.submitted()).toBe(before);

  const deliver = () => build('--target', 'ftp', '--library', 'BUILD.APP.LOAD');
  expect(await deliver()).toMatchObject({ id: expect.any(String), diagnostics: [] });
  expect(await delivered()).toEqual(['MAIN', 'OLD', 'SUB']);
  const run = await pair.build.run(
    jcl('//GO JOB 1', '//GO EXEC PGM=MAIN', '//STEPLIB DD DSN=BUILD.APP.LOAD,DISP=SHR'),
  );
  expect(await pair.build.spool(run.id, 'SYSOUT')).toContain('SUB SAYS HELLO');

  rmSync(join(folder.path, 'old.cbl'));
  folder.write({ 'inner.cpy': cobol('01  FINE PIC X.', '01  BAD PIC X USAGE NONSENSE.') });
  expect((await deliver()).diagnostics[0]).toMatchObject({ file: 'inner.cpy', line: 2 });
  expect(await delivered()).toEqual(['MAIN', 'SUB']);
});

it('compiles for a z/OS client through the procedure that is shipped', async () => {
  const procedure = readFileSync(join(ROOT, 'examples/zos-client/JDKCOBOL.jcl'), 'utf8')
    .trimEnd()
    .split('\n');
  const call = jcl(
    '//CLIENT JOB 1',
    "//MAKE EXEC JDKCOBOL,SERVER='jobdeck.example',NETRC=A.NETRC,",
    '// SOURCE=A.COBOL,MEMBER=PAY,COPYLIB=A.COPY,OBJECT=A.OBJ,',
    "// OPTIONS='RENT,APOST',LOGIN=PLAIN",
  );
  const libraries = { readMember: async () => ({ status: 'found', lines: procedure }) };
  const options = {
    file: null,
    user: 'A',
    now: new Date(),
    procedureLibraries: ['A.PROCLIB'],
    limits: DEFAULT_LIMITS,
    libraries,
  };
  const [{ plan, diagnostics }] = (await convertJcl(call, options)).jobs;
  expect(diagnostics).toEqual([]);
  const server = { port: pair.stack.ftpPort, user: 'PLAIN', password: users.plain.key };
  const send = (copybook) =>
    runFtpStep(plan.steps[0], server, {
      'A.COBOL': { PAY: greeter('PAY', 'COPY INNER.') },
      'A.COPY': { INNER: copybook },
    });

  const good = await send(INNER);
  expect(good.fetched.LISTING.toString()).toContain('Invocation parameters: RENT,APOST');
  expect([good.returnCode, good.fetched.OBJECT.length % 80]).toEqual([0, 0]);
  const bad = await send(cobol('01  BAD PIC X USAGE NONSENSE.'));
  expect(bad.fetched.LISTING.toString()).toContain('PLAIN.JDK.PAY(INNER):1');
  expect([bad.returnCode, bad.fetched.OBJECT]).toEqual([12, undefined]);
});

it('reports usage by user, group and target, and to a developer only their own', async () => {
  // A use is counted after its job has ended.
  const ofZosmf = async () =>
    (await pair.stack.admin.api.get('/usage')).body.items.find(({ name }) => name === 'zosmf');
  await expect.poll(ofZosmf, SOON).toMatchObject({ jobs: 3, cached: 3 });
  const { stdout } = await pair.stack.cli(['usage', '--format', 'csv']);
  expect(stdout).toMatch(/^by,name,compiles,jobs,seconds,cached,savedSeconds\n/);
  expect(stdout).toMatch(/^group,PILOTS,1,0,[\d.]+,0,0$/m);
  expect(stdout).toMatch(/^target,zosmf,\d\d,3,[\d.]+,3,(?!0$)[\d.]+$/m);
  const own = JSON.parse((await cli(users.pilot, ['usage', '--json'])).stdout);
  expect(own.map(({ name }) => name)).toEqual(['PILOT', 'PILOTS', 'linux']);
  expect((await pair.stack.admin.api.get('/usage').query({ until: '2001-01-01' })).body.items).toEqual([]);
});
