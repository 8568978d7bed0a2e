import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildPayroll, buildStep, Editor, PAYROLL, payrollStep, RATES } from './support/debugging.js';
import { Folder, type TestUser, useStack } from './support/index.js';
import { BUILD_TICKER, cobol, emptyJob, jcl, tickStep } from './support/programs.js';

const stack = useStack({
  split: true,
  env: { JOBDECK_RUNNER_SLOTS: '1' },
  site: {
    classes: { A: { concurrency: 1 } },
    debug: { maxSessions: 2, productionDatasets: ['*.PROD.**'], productionUsers: ['DEV2'] },
  },
});
let dev: TestUser;
let other: TestUser;

const job = (...steps: string[]): string => jcl('//PAY JOB 1', ...steps);
const launch = (args: object = {}, user = dev): Promise<Editor> =>
  new Editor(stack, user).open('launch', { jcl: 'pay.jcl', jclText: job(...payrollStep()), ...args });
const attach = (args: object, user = dev): Promise<Editor> => new Editor(stack, user).open('attach', args);
const cli = (args: string[], input = ''): ReturnType<typeof stack.cli> =>
  stack.cli(args, { env: { JOBDECK_KEY: dev.key }, input });

beforeAll(async () => {
  [dev, other] = [await stack.addUser('DEV1'), await stack.addUser('DEV2')];
  await Promise.all([buildPayroll(dev), buildPayroll(other)]);
});

describe('a session', () => {
  it('launches JCL that compiles, and steps by statement, PERFORM and CALL', async () => {
    const folder = new Folder(stack, {
      'pay.jcl': job(...buildStep('PAYROLL'), ...payrollStep()),
      'src/payroll.cbl': PAYROLL,
    });
    const editor = await new Editor(stack, dev, folder.path).open('launch', {
      jcl: 'pay.jcl',
      sourceRoots: ['src'],
      stopOnEntry: true,
    });
    expect(await editor.go('configurationDone')).toBe('entry MAIN-LINE OF PAYROLL:20');
    expect(await editor.go('next')).toBe('step MAIN-LINE OF PAYROLL:21');
    expect(editor.console).toBe('STARTED\n');
    await editor.go('stepIn');
    const { stackFrames } = (await editor.stackTraceRequest({ threadId: 1 })).body;
    expect(stackFrames).toMatchObject([
      { name: 'ADD-UP OF PAYROLL', line: 1, source: { name: 'DEV1.COPY(ADDPAY)' } },
      { name: 'MAIN-LINE OF PAYROLL', line: 21, source: { path: join(folder.path, 'src/payroll.cbl') } },
    ]);
    const copybook = stackFrames[0]?.source;
    const sourceReference = copybook?.sourceReference ?? 0;
    expect((await editor.sourceRequest({ sourceReference })).body.content).toMatch(/^ +ADD 1 TO TOTAL\n/);
    expect((await editor.customRequest('loadedSources')).body.sources).toContainEqual(copybook);
    expect(await editor.go('stepOut')).toBe('step MAIN-LINE OF PAYROLL:22');
    await editor.go('stepIn');
    expect(await editor.stack()).toEqual(['RATES:11', 'MAIN-LINE OF PAYROLL:22']);
    expect([
      await editor.value('LS-COUNT'),
      await editor.value('RATE'),
      await editor.value('TOTAL', 2),
    ]).toEqual(['4', '2.5', '1.50']);
    expect((await editor.rows('LINKAGE')).at(-1)?.value).toBe('<LS-UNUSED has no address.>');
    expect((await editor.customRequest('modules')).body.modules).toMatchObject([
      { name: 'PAYROLL' },
      { name: 'RATES' },
    ]);
    const source = { name: 'PAYROLL with copybooks' };
    const view = (await editor.sourceRequest({ source, sourceReference: 0 })).body.content.split('\n');
    const copyLine = view.findIndex((text) => text.includes('COPY ADDPAY')) + 1;
    expect(view[copyLine]).toContain('ADD 1 TO TOTAL');
    expect(await editor.breakAt(source.name, { line: copyLine }, { line: 13 })).toMatchObject([
      { verified: true, line: copyLine + 1, source },
      { verified: false, message: expect.stringContaining('Line 13 has no statement') },
    ]);
    expect(await editor.go('stepOut')).toBe('step MAIN-LINE OF PAYROLL:23');
    // This is how an editor runs to a line.
    await editor.breakAt('payroll.cbl', { line: 25 });
    expect(await editor.go('continue')).toBe('breakpoint MAIN-LINE OF PAYROLL:25');
    await editor.finish();
    expect(editor.console).toBe(`STARTED\nDONE PAID\n${editor.job} ended with CC 0000.\n`);
    expect(await dev.spool(editor.job, 'GO.SYSOUT')).toBe('STARTED\nDONE PAID\n');
  });

  it('shows and sets data as COBOL describes it, from the source that was compiled', async () => {
    await dev.put('DEV1.COBOL(PAYROLL)', 'changed since');
    const parm = `ASK it's A&B ${"'x".repeat(35)}`;
    const editor = await launch({ jcl: undefined, program: 'dev1.load(payroll)', parm, stopOnEntry: true });
    await editor.go('configurationDone');
    await dev.put('DEV1.COBOL(PAYROLL)', PAYROLL);
    expect(
      (await editor.rows('WORKING-STORAGE', 'EMPLOYEE')).map(({ name, value, type }) => [name, value, type]),
    ).toEqual([
      ['NAME', "'O''HARA'", '05 PIC X(6)'],
      ['TOTAL', '-1.50', '05 PIC S9(5)V99 COMP-3'],
      ['GRADE', "'B'", '05 PIC X'],
      ['GRADE-NUMBER', '2', '05 REDEFINES GRADE PIC 9'],
      ['SHOWN', expect.stringMatching(/^'.{6}'$/), '05 PIC ZZ9.99'],
      ['WEEK', 'OCCURS 3', '05 OCCURS 3'],
    ]);
    expect(await editor.rows('WORKING-STORAGE', 'EMPLOYEE', 'WEEK', 'WEEK(3)', 'HOURS')).toMatchObject([
      { name: 'HOURS(1)', value: '-7' },
      { name: 'HOURS(2)', evaluateName: 'HOURS OF WEEK OF EMPLOYEE (3, 2)' },
    ]);
    await editor.set('JUNIOR', 'TRUE');
    await editor.set('NAME OF MANAGER (2:2)', "'LA'");
    const hours = (await editor.rows('WORKING-STORAGE', 'EMPLOYEE', 'WEEK', 'WEEK(1)'))[0];
    const inHex = { variablesReference: hours?.variablesReference ?? 0, format: { hex: true } };
    await editor.setVariableRequest({ ...inHex, name: 'HOURS(2)', value: '40' });
    expect((await editor.variablesRequest(inHex)).body.variables.map(({ value }) => value)).toEqual([
      "X'3050'",
      "X'347B'",
    ]);
    const expected = {
      'PARM-TEXT (1:PARM-LENGTH)': `'${parm.replaceAll("'", "''")}'`,
      'hours (1 2)': '40',
      'NAME IN MANAGER': "'GLACE '",
      'GRADE-NUMBER': "<invalid data: X'58'>",
      'TOTAL,x': "X'0000150D'",
      'JUNIOR AND NOT SENIOR AND TOTAL < -1 AND > -2': 'TRUE',
      "GRADE > '1'": 'FALSE',
    };
    for (const [expression, value] of Object.entries(expected))
      expect(await editor.value(expression), expression).toBe(value);
    await expect(editor.value('NAME')).rejects.toThrow('Qualify it: NAME OF EMPLOYEE, NAME OF MANAGER');
    await expect(editor.value('HOURS (4, 1)')).rejects.toThrow('must be from 1 to 3');
    await expect(editor.set('TOTAL', '123456')).rejects.toThrow('does not fit');
    for (const command of ['shell echo x', 'I\n-gdb-exit', '$_shell("true")'])
      await expect(editor.value(command)).rejects.toThrow(/no data item|Expected/);

    const { memoryReference } = (await editor.evaluateRequest({ expression: 'KIND' })).body;
    await editor.customRequest('writeMemory', { memoryReference, offset: 1, data: btoa('O') });
    expect(atob((await editor.customRequest('readMemory', { memoryReference, count: 4 })).body.data)).toBe(
      'LOVE',
    );
    await Promise.all([editor.waitForEvent('accept'), editor.continueRequest({ threadId: 1 })]);
    await editor.evaluateRequest({ expression: 'YES', context: 'repl' });
    await editor.ended;
    expect(editor.console).toContain('DONE YES\n');
  });

  it('stops at breakpoints of each kind, and says why one is not bound', async () => {
    const editor = await launch();
    expect(
      await editor.breakAt(
        'c:\\work\\PAYROLL.cbl',
        { line: 20 },
        { line: 13 },
        { line: 25, condition: 'NONE = 1' },
        { line: 25, hitCondition: 'often' },
      ),
    ).toMatchObject([
      { verified: true, source: { path: 'c:\\work\\PAYROLL.cbl' } },
      { verified: false, message: expect.stringContaining('Line 13 has no statement') },
      { verified: false, message: 'PAYROLL has no data item NONE.' },
      { verified: false, message: expect.stringContaining('is no hit count') },
    ]);
    await editor.breakAt(
      '/copy/addpay.cpy',
      {
        line: 1,
        condition:
          'I = 20000 AND SENIOR AND HOURS (W 2) IS NEGATIVE AND KIND (2:) NOT = SPACES AND TOTAL > 1.5',
      },
      { line: 2, hitCondition: 'from 2 to 9 every 4', logMessage: 'turn {I} of {TURNS}' },
    );
    await editor.setFunctionBreakpointsRequest({
      breakpoints: [{ name: 'rates' }, { name: 'ADD-UP', hitCondition: '30000' }],
    });
    expect(await editor.go('configurationDone')).toBe('breakpoint MAIN-LINE OF PAYROLL:20');
    await editor.set('TURNS', '50000');
    expect(await editor.go('continue')).toBe('breakpoint ADD-UP OF PAYROLL:1');
    expect([await editor.value('I'), editor.console]).toEqual([
      '20000',
      'STARTED\nturn 2 of 50000\nturn 6 of 50000\n',
    ]);
    expect(await editor.go('continue')).toBe('function breakpoint ADD-UP OF PAYROLL:1');
    await editor.watch('KIND');
    expect(await editor.go('continue')).toBe('function breakpoint RATES:10');
    expect(await editor.go('continue')).toBe('data breakpoint RATES:12');
    await editor.disconnectRequest();
    expect((await dev.waitFor(editor.job)).result).toBe('ABEND S222');
    // The cancel took effect where the program stood.
    expect(await dev.spool(editor.job, 'GO.SYSOUT')).toBe('STARTED\n');
  });

  it('stops at an abend that the system raises, such as a missing program', async () => {
    const source = cobol('ID DIVISION.', 'PROGRAM-ID. LOST.', 'PROCEDURE DIVISION.', "    CALL 'NOWHERE'.");
    const editor = await launch({
      jclText: job('//RUN EXEC IGYWCLG,PARM.COBOL=DYNAM', '//COBOL.SYSIN DD *', source.trimEnd()),
    });
    expect(await editor.go('configurationDone')).toBe('exception LOST:7');
    expect((await editor.exceptionInfoRequest({ threadId: 1 })).body.exceptionId).toBe('S806');
    await editor.finish();
    expect(editor.console).toContain('ended with ABEND S806');
  });

  it('fails a launch with the errors of its compile', async () => {
    const jclText = job(
      '//RUN EXEC IGYWCLG',
      '//COBOL.SYSIN DD *',
      RATES.replace('MOVE', 'MOVE NOTHING').trimEnd(),
    );
    await expect(launch({ jclText })).rejects.toThrow(/before any program of yours ran.\npay.jcl:14: /);
  });

  it('shows nested programs and in-stream source on the lines of their JCL', async () => {
    const source = cobol(
      ...['IDENTIFICATION DIVISION.', 'PROGRAM-ID. OUTER.', 'DATA DIVISION.', 'WORKING-STORAGE SECTION.'],
      ...[
        "01 PIC X VALUE 'F'.",
        "01 A PIC X VALUE 'O'.",
        '01 B REDEFINES A PIC X.',
        'PROCEDURE DIVISION.',
        "    CALL 'INNER' STOP RUN.",
      ],
      ...['IDENTIFICATION DIVISION.', 'PROGRAM-ID. INNER.', 'DATA DIVISION.', 'WORKING-STORAGE SECTION.'],
      ...[
        "01 A PIC X VALUE 'I'.",
        'PROCEDURE DIVISION.',
        '    GOBACK.',
        'END PROGRAM INNER.',
        'END PROGRAM OUTER.',
      ],
    );
    const editor = await launch({
      jclText: job('//RUN EXEC IGYWCLG', '//COBOL.SYSIN DD *', source.trimEnd()),
    });
    await editor.breakAt('/project/pay.jcl', { line: 19 });
    expect(await editor.go('configurationDone')).toBe('breakpoint INNER:19');
    expect([await editor.value('A'), await editor.value('B', 2)]).toEqual(["'I'", "'O'"]);
    await editor.finish();
  });
});

describe('getting in', () => {
  it("attaches to a held job, and to another user's only with the right", async () => {
    const { id } = await dev.submit(jcl('//PAY JOB 1,TYPRUN=HOLD', ...payrollStep()));
    await expect(attach({ job: id }, other)).rejects.toThrow(id);
    await expect(attach({ job: id }, { ...other, key: 'jdk_wrong' } as TestUser)).rejects.toThrow(/key/i);
    const editor = await attach({ job: id, stopOnEntry: true }, stack.admin);
    await editor.go('configurationDone');
    await editor.disconnectRequest();
    expect((await dev.waitFor(id)).result).toBe('CC 0000');
    await expect
      .poll(async () => (await stack.admin.api.get('/audit').query({ kind: 'debug' })).text, {
        timeout: 60_000,
      })
      .toContain(`Debugs ${id}, which belongs to DEV1`);
  });

  it('attaches to a running step only if it was built with TEST, and pauses it', async () => {
    await other.run(BUILD_TICKER.replace('NEW', 'MOD'));
    await dev.run(BUILD_TICKER.replace('NEW', 'MOD').replace('IGYWCL', 'IGYWCL,PARM.COBOL=TEST'));
    const plain = await other.submit(job(...tickStep()));
    await other.waitForOutput(plain.id, 'TICK.SYSOUT', 'TICK 0001');
    await expect(attach({ job: plain.id }, other)).rejects.toThrow('was not built with TEST');
    await other.api.post(`/jobs/${plain.id}/cancel`).expect(200);

    const { id } = await dev.submit(job(...tickStep()));
    await dev.waitForOutput(id, 'TICK.SYSOUT', 'TICK 0001');
    const editor = await attach({ job: id });
    await editor.configurationDoneRequest();
    expect(await editor.go('pause')).toMatch(/^pause TICKER:/);
    await dev.api.post(`/jobs/${id}/cancel`).expect(200);
    await editor.ended;
    expect(editor.console).toContain('ended with ABEND S222');
  });

  it('stops at an entry point whose condition holds, after a recompile', async () => {
    await other.api.post('/entry-points').send({ program: 'RATES', user: 'DEV1' }).expect(403);
    await cli(['entry-point', 'add', 'rates', '--condition', "LS-TYPE = 'TEST'"]);
    const added = await cli([
      'entry-point',
      'add',
      'rates',
      '--condition',
      "LS-TYPE = 'LIVE' AND LS-COUNT = 4",
      '--json',
    ]);
    const waiting = attach({ entryPoints: true });
    const { id } = await dev.submit(job(...buildStep('RATES'), ...payrollStep()));
    const editor = await waiting;
    expect([editor.job, await editor.go('configurationDone')]).toEqual([id, 'entry RATES:10']);
    await editor.finish();
    expect(await dev.spool(id, 'JESMSGLG')).toContain('JDK4041I');

    // Jobs that wait at once go to debuggers in the order of their hits.
    const both = [(await dev.submit(job(...payrollStep()))).id, (await dev.submit(job(...payrollStep()))).id];
    await expect
      .poll(async () => (await dev.api.get('/entry-points')).body.items[1].waitingJobs, { timeout: 60_000 })
      .toEqual(both);
    for (const waitingJob of both) {
      const next = await attach({ entryPoints: true });
      expect(next.job).toBe(waitingJob);
      await next.disconnectRequest();
    }
    await cli(['entry-point', 'disable', String(JSON.parse(added.stdout).id)]);
    expect((await dev.run(job(...payrollStep()))).result).toBe('CC 0000');
    const listed = JSON.parse((await cli(['entry-point', 'ls', '--json'])).stdout);
    expect(listed).toMatchObject([
      { hits: 0 },
      { hits: 3, lastJob: both[1], waitingJobs: [], enabled: false },
    ]);
    const byName = await dev.api.delete('/entry-points/RATES').expect(400);
    expect(byName.text).toContain("Give the entry point's number");
    for (const entryPoint of listed) await dev.api.delete(`/entry-points/${entryPoint.id}`).expect(204);
  });

  it('replays a failed step on the inputs that it had, and changes no data set', async () => {
    await dev.put('DEV1.PAY', '  BAD');
    const failed = await dev.run(job(...payrollStep('READ', 'DSN=DEV1.PAY,DISP=OLD')));
    expect(failed.result).toBe('ABEND S0C7');
    await dev.put('DEV1.PAY', 'MENDED');
    const { stdout, status } = await cli(
      ['debug', '--replay', failed.id],
      'print PAY-AMOUNT\nwhere\ncontinue\n',
    );
    expect(stdout).toMatch(/ABEND S0C7: .*PAY-AMOUNT.*: POST OF PAYROLL at DEV1.COBOL\(PAYROLL\):32/);
    expect([stdout, status]).toEqual([expect.stringContaining("PAY-AMOUNT = <invalid data: X'2020'>"), 1]);

    const unchanged = await launch({ jcl: undefined, replay: failed.id });
    expect(await unchanged.go('configurationDone')).toBe('exception POST OF PAYROLL:32');
    await unchanged.finish();

    const editor = await launch({ jcl: undefined, replay: failed.id });
    await editor.breakAt('PAYROLL.cbl', { line: 32 });
    await editor.go('configurationDone');
    await editor.set('PAY-AMOUNT', '1');
    await editor.finish();
    expect([editor.console, await dev.get('DEV1.PAY')]).toEqual([
      expect.stringContaining('CC 0000'),
      'MENDED\n',
    ]);
    expect([
      await cli(['debug', '--replay', editor.job]),
      await cli(['debug', '--replay', 'JOB09999']),
    ]).toMatchObject([{ status: 2, stdout: expect.stringContaining('has no failed step') }, { status: 4 }]);
  });
});

describe('safety', () => {
  it('keeps two users apart, in a bounded pool that leaves the queue free and the locks held', async () => {
    const editors = await Promise.all([dev, other].map((user) => launch({ stopOnEntry: true }, user)));
    for (const editor of editors) await editor.go('configurationDone');
    await editors[0]?.customRequest('setExpression', { expression: 'KIND', value: "'MINE'" });
    expect(await editors[1]?.value('KIND')).toBe("'LIVE'");
    expect((await dev.run(emptyJob())).result).toBe('CC 0000');
    await dev.api.delete('/datasets/DEV1.LOAD').expect(409);
    await expect(launch()).rejects.toThrow('debug.maxSessions is 2');
    for (const editor of editors) await editor.finish();
  });

  it('updates production data sets only for a user who asks and has the right', async () => {
    const jclText = job(...payrollStep('READ', 'DSN=&SYSUID..PROD.PAY,DISP=SHR'));
    await other.put('DEV2.PROD.PAY', 'BEFORE');
    await expect(launch({ jclText, updateProduction: true })).rejects.toThrow(
      'DEV1 may not update production',
    );
    for (const [updateProduction, result, content] of [
      [false, 'JDK4045E', 'BEFORE\n'],
      [true, 'CC 0000', 'PAID\n'],
    ]) {
      const editor = await launch({ jclText, updateProduction }, other);
      await editor.configurationDoneRequest();
      await editor.ended;
      expect([editor.console, await other.get('DEV2.PROD.PAY')]).toEqual([
        expect.stringContaining(String(result)),
        content,
      ]);
    }
  });

  it('lets a lost client attach again, and remembers breakpoints for the program', async () => {
    const lost = await launch();
    await lost.breakAt('PAYROLL.cbl', { line: 22 });
    await lost.go('configurationDone');
    lost.vanish();
    const editor = await attach({ job: lost.job });
    expect(await editor.go('configurationDone')).toBe('breakpoint MAIN-LINE OF PAYROLL:22');
    await editor.watch('TOTAL', { condition: 'I = 2' });
    await editor.finish();
    const next = await launch({ restoreBreakpoints: true });
    expect([await next.go('configurationDone'), await next.go('continue')]).toEqual([
      'data breakpoint ADD-UP OF PAYROLL:2',
      'breakpoint MAIN-LINE OF PAYROLL:22',
    ]);
    await next.setDataBreakpointsRequest({ breakpoints: [] });
    await next.finish();
    const input = [
      'continue',
      'delete 1',
      'watch KIND',
      'c',
      "set LS-TYPE = 'OURS'",
      'delete 1',
      'out',
      'until 25',
      'v',
      'until 30',
      '',
    ].join('\n');
    const { stdout, status } = await cli(['debug', '--program', 'DEV1.LOAD(PAYROLL)'], input);
    expect(stdout).toMatch(
      /1: PAYROLL.cbl:22\n[^]*> +22 +CALL[^]*KIND has changed[^]*> +25 [^]*SENIOR = TRUE[^]*DONE OURS/,
    );
    expect(status).toBe(0);
    const last = await launch({ restoreBreakpoints: true });
    expect((await last.customRequest('breakpoints')).body.stops).toEqual([]);
    await last.disconnectRequest();
  });
});

it('counts coverage of programs and copybooks, merged over jobs', async () => {
  const { stdout } = await cli(['submit', '-', '--coverage', '--wait'], job(...payrollStep()));
  expect(stdout).toMatch(/DEV1.COBOL\(PAYROLL\) +7\/12 58% +2\/3 66%\nDEV1.COBOL\(RATES\) +2\/2 100%/);
  const ids = [
    /JOB\d+/.exec(stdout)?.[0] ?? '',
    (await dev.run(job(...payrollStep()), { coverage: true })).id,
  ];
  const lcov = (await cli(['coverage', ...ids, '--format', 'lcov'])).stdout;
  expect(lcov).toContain('FNDA:6,ADD-UP OF PAYROLL\nFNDA:0,POST OF PAYROLL');
  expect(lcov).toContain('SF:DEV1.COPY(ADDPAY)\nFNF:0\nFNH:0\nDA:1,6\nDA:2,6\n');
  const xml = (await dev.api.get('/coverage').query({ job: ids, format: 'cobertura' }).buffer().expect(200))
    .text;
  new SaxesParser().write(xml).close();
  expect(xml).toContain('lines-covered="11" lines-valid="16"');
});

it('ends the session with a message when its runner dies', async () => {
  const editor = await launch({ stopOnEntry: true });
  await editor.go('configurationDone');
  process.kill(await stack.pidOf('runner'), 'SIGKILL');
  await editor.ended;
  expect(editor.console).toContain(
    `The runner of ${editor.job} has stopped answering. The job is cancelled.`,
  );
});
