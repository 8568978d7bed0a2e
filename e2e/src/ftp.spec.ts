import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { TransferMode } from 'zos-node-accessor';
import { accessorOf, PlainFtp } from './support/ftp.js';
import { type TestUser, useStack } from './support/index.js';
import { emptyJob, jcl, writeStep } from './support/programs.js';

const stack = useStack({
  ftp: true,
  env: { JOBDECK_DRAIN_SECONDS_GATEWAY: '15' },
  site: { limits: { datasetBytes: 8_000_000, jclBytes: 100_000 } },
});
let dev: TestUser;
beforeAll(async () => void (dev = await stack.addUser('DEV1')));

const accessor = (user = dev) => accessorOf(stack.ftpPort, { id: user.id.toLowerCase(), key: user.key });
const plain = (user = dev) => PlainFtp.signedIn(stack.ftpPort, user);
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const attributesOf = async (name) => (await dev.api.get(`/datasets/${name}`).expect(200)).body;
const hello = (name) => jcl(`//${name} JOB 1`, ...writeStep('SAY', 'SYSOUT=*', 'HELLO, WORLD'));
const shell = (name, command) => jcl(`//${name} JOB 1`, `//WORK EXEC PGM=BPXBATCH,PARM='SH ${command}'`);
const isRunning = ({ status }) => status === 'running';

describe('zos-node-accessor', () => {
  it('allocates, lists, renames and deletes data sets', async () => {
    const zos = await accessor();
    await zos.allocateDataset('DEV1.A.LIB', 'DSORG=PO RECFM=FB LRECL=100 BLKSIZE=3200 DIRECTORY=5 TRACKS');
    await zos.allocateDataset('DEV1.A.SEQ.LOG', { recfm: 'VB', lrecl: 255, primary: 1, cylinders: true });
    await zos.makeDirectory("'DEV1.A.MADE'");
    await expect(zos.allocateDataset('DEV1.A.LIB')).rejects.toThrow('already exists');
    expect(await zos.listDatasets('DEV1.A.*')).toMatchObject([
      {
        name: 'DEV1.A.LIB',
        dsOrg: 'PO',
        recordFormat: 'FB',
        recordLength: 100,
        blockSize: 27_900,
        unit: '3390',
      },
      { name: 'DEV1.A.MADE', dsOrg: 'PO', extends: 1, usedTracks: 1 },
      { name: 'DEV1.A.SEQ.LOG', dsOrg: 'PS', recordFormat: 'VB', recordLength: 255 },
    ]);
    await zos.renameDataset('DEV1.A.SEQ.LOG', 'DEV1.A.OLD');
    await expect(zos.renameDataset('DEV1.A.OLD', 'DEV1.A.LIB')).rejects.toThrow('already exists');
    await zos.deleteDataset('DEV1.A.MADE');
    expect((await zos.listDatasets('DEV1.A.*')).map(({ name }) => name)).toEqual([
      'DEV1.A.LIB',
      'DEV1.A.OLD',
    ]);
    expect(await zos.listDatasets('DEV1.NONE.*')).toEqual([]);
    await expect(zos.deleteDataset('DEV1.NONE')).rejects.toMatchObject({ code: 550 });
    await expect(zos.listFiles('/u/dev1')).rejects.toThrow('UNIX path');
  });

  it('writes, lists, renames and deletes members', async () => {
    const zos = await accessor();
    await zos.allocateDataset('DEV1.SRC', 'DSORG=PO');
    expect(await zos.listMembers('DEV1.SRC')).toEqual([]);
    await zos.uploadDataset('ONE\r\n', 'DEV1.SRC(ALPHA)');
    await zos.uploadDataset(Readable.from(['ONE\n', 'TWO\n']), 'DEV1.SRC(ALPHA)');
    await zos.uploadDataset('B\n', 'DEV1.SRC(BETA)');
    await zos.renameDataset('DEV1.SRC(BETA)', 'DEV1.SRC(GAMMA)');
    const changed = expect.stringMatching(/^\d{4}\/\d\d\/\d\d \d\d:\d\d$/);
    expect(await zos.listMembers('DEV1.SRC')).toMatchObject([
      { name: 'ALPHA', version: '01.01', size: 2, changed, rawString: expect.stringMatching(/ DEV1$/) },
      { name: 'GAMMA', version: '01.00', size: 1 },
    ]);
    await zos.deleteDataset('DEV1.SRC(GAMMA)');
    expect(await zos.listMembers('DEV1.SRC')).toHaveLength(1);
    expect(await dev.get('DEV1.SRC(ALPHA)')).toBe('ONE\nTWO\n');

    await dev.put('DEV1.MODULES(BLOB)', Buffer.alloc(300, 1), { binary: true, recfm: 'U' });
    expect(await zos.listMembers('DEV1.MODULES')).toMatchObject([
      { name: 'BLOB', size: 300, aliasOf: '', ac: 0, attributes: 'FO', amode: '31', rmode: 'ANY' },
    ]);
  });

  it('transfers in each of its modes', async () => {
    const zos = await accessor();
    await zos.uploadDataset('AB\r\n\r\nC\r\n', 'DEV1.FIXED', TransferMode.ASCII, 'RECFM=FB LRECL=4');
    await zos.uploadDataset('AB\r\nC\r\n', 'DEV1.VARIED', TransferMode.ASCII, 'RECFM=VB LRECL=20');
    await zos.uploadDataset(Buffer.alloc(0), 'DEV1.EMPTY');
    const text = async (mode) => String(await zos.downloadDataset('DEV1.FIXED', mode));
    expect(await text(TransferMode.ASCII_NO_TRAILING_BLANKS)).toBe('AB\r\n\r\nC\r\n');
    expect(await text(TransferMode.ASCII)).toBe('AB  \r\n    \r\nC   \r\n');
    expect(await text(TransferMode.ASCII_STRIP_EOL)).toBe('AB      C   ');
    expect(await zos.downloadDataset('DEV1.EMPTY')).toHaveLength(0);
    const stream = await zos.downloadDataset('DEV1.FIXED', TransferMode.BINARY, true);
    const chunks = [];
    await once(stream.on('data', (chunk) => chunks.push(chunk)).resume(), 'end');
    expect(Buffer.concat(chunks)).toEqual(hex('c1c24040 40404040 c3404040'));
    expect(await zos.downloadDataset('DEV1.VARIED', TransferMode.BINARY)).toEqual(hex('c1c2 c3'));
    const records = await zos.downloadDataset('DEV1.VARIED', TransferMode.BINARY_RDW);
    expect(records).toEqual(hex('00060000 c1c2 00050000 c3'));
    expect(await zos.downloadDataset('DEV1.VARIED', TransferMode.ASCII_RDW)).toEqual(
      hex('00060000 4142 0d0a 00050000 43 0d0a'),
    );
    await zos.uploadDataset(records, 'DEV1.VARIED.BACK', TransferMode.BINARY);
    expect(await dev.get('DEV1.VARIED.BACK')).toBe('AB\nC\n');
    await expect(zos.downloadDataset('DEV1.NONE')).rejects.toThrow('Data set DEV1.NONE not found');
    expect(await zos.stat()).toContain('JESINTERFACELEVEL is 2');
    expect(await zos.stat('rdw')).toBe('RDW is on\r\n*** end of status ***');
    expect(await zos.site('COLOUR=RED')).toContain("Unrecognized parameter 'COLOUR=RED'");
  });

  it('submits a job, follows it, reads its output and deletes it', async () => {
    const zos = await accessor();
    const jobId = await zos.submitJCL(hello('GREET'));
    expect(await dev.waitFor(jobId)).toMatchObject({ name: 'GREET', owner: 'DEV1', result: 'CC 0000' });
    expect(await zos.queryJob({ jobId })).toBe('success');
    const status = await zos.getJobStatus({ jobId });
    expect(status).toMatchObject({
      jobName: 'GREET',
      status: 'OUTPUT',
      class: 'A',
      rc: 0,
      retcode: 'RC 0000',
    });
    const files = (await dev.api.get(`/jobs/${jobId}/spool`)).body.items;
    expect(status.spoolFiles).toMatchObject(
      files.map(({ ddName, step, bytes }, at) => ({
        id: at + 1,
        ddName,
        stepName: step ?? 'JES2',
        byteCount: bytes,
      })),
    );
    const fileId = status.spoolFiles.find(({ ddName }) => ddName === 'SYSUT2').id;
    expect(await zos.getJobLog({ jobId, fileId })).toBe('HELLO, WORLD\r\n');
    const all = (await zos.getJobLog({ jobId })).split(' !! END OF JES SPOOL FILE !!\r\n');
    expect([all.length, all[fileId - 1], all.at(-1)]).toEqual([files.length + 1, 'HELLO, WORLD\r\n', '']);
    expect(await zos.getRCFromJESMSGLG({ jobId, fileId: 1 })).toBe(0);
    await expect(zos.getJobLog({ jobId, fileId: 99 })).rejects.toThrow('has no spool file 99');
    expect(await zos.listJobs({ jobName: 'GRE*' })).toMatchObject([
      { jobId, owner: 'DEV1', extra: `RC=0000 ${files.length} spool files` },
    ]);
    await zos.deleteJob({ jobId });
    expect(await zos.queryJob({ jobId })).toBe('not found');
    await expect(zos.deleteJob({ jobId })).rejects.toThrow(`Jobid ${jobId} not found for JESJOBNAME=*`);
  });

  it('takes no failed job for a success', async () => {
    const zos = await accessor();
    const outcomeOf = async (jobId) => {
      await dev.waitFor(jobId);
      return [await zos.queryJob({ jobId }), (await zos.getJobStatus({ jobId })).retcode];
    };
    const run = async (text) => outcomeOf(await zos.submitJCL(text));
    const idcams = jcl('//FOUR JOB 1', '//S EXEC PGM=IDCAMS', '//SYSPRINT DD SYSOUT=*', ' SET MAXCC=4');
    expect(await run(idcams)).toEqual(['fail', 'RC 0004']);
    expect(await run(jcl('//CRASH JOB 1', '//S EXEC PGM=NOWHERE'))).toEqual(['fail', 'ABEND 806']);
    expect(await run(jcl('//TYPO JOB 1', '//S EXEC PGM=IEFBR14,BOGUS=1'))).toEqual(['fail', 'JCL ERROR']);
    expect(await run(emptyJob('POSE', ',USER=ADMIN'))).toEqual(['fail', 'RC unknown']);
    const jobId = await zos.submitJCL(emptyJob('WAITS', ',TYPRUN=HOLD'));
    expect(await zos.queryJob({ jobId })).toBe('waiting');
    expect(await zos.listJobs({ status: 'INPUT' })).toMatchObject([{ jobId, extra: '-HELD-' }]);
    await dev.api.post(`/jobs/${jobId}/cancel`).expect(200);
    expect(await outcomeOf(jobId)).toEqual(['fail', 'RC unknown']);
  });

  it('sees a running job that the API took, and deletes it', async () => {
    const zos = await accessor();
    const { id: jobId } = await dev.submit(shell('SLOW', 'sleep 100'));
    await dev.waitFor(jobId, isRunning);
    expect(await zos.queryJob({ jobId })).toBe('active');
    expect(await zos.listJobs({ status: 'ACTIVE' })).toMatchObject([{ jobId }]);
    expect(await zos.getJobStatus({ jobId })).toMatchObject({ status: 'ACTIVE', jobName: 'SLOW' });
    await zos.deleteJob({ jobId });
    await dev.api.get(`/jobs/${jobId}`).expect(404);
  });
});

describe('data sets', () => {
  it('follow the working prefix, quotes, and a working library', async () => {
    const ftp = await plain();
    expect(await ftp.send('PWD')).toBe(`257 "'DEV1.'" is working directory.`);
    expect(await ftp.send('cwd nav')).toBe('250 "DEV1.NAV." is the working directory name prefix.');
    expect(await ftp.send('MKD jcl')).toBe(`257 "'DEV1.NAV.JCL'" created.`);
    expect(await ftp.put('STOR deep.down', 'D\r\n')).toContain('125 Storing data set DEV1.NAV.DEEP.DOWN');
    expect((await ftp.fetch('NLST')).text).toBe('DEEP.DOWN\r\nJCL\r\n');
    expect((await ftp.fetch('LIST -la')).text).toMatch(
      /Dsname\r\nJOBDCK 3390 .* PS {2}DEEP\.DOWN\r\n.* PO {2}JCL\r\n$/,
    );
    expect(await ftp.send('CWD JCL')).toBe(
      '250 The working directory "DEV1.NAV.JCL" is a partitioned data set',
    );
    for (const member of ['one', 'other', 'two']) await ftp.put(`STOR ${member}`, `${member}\r\n`);
    expect((await ftp.fetch('NLST O*')).text).toBe('ONE\r\nOTHER\r\n');
    expect((await ftp.fetch("NLST 'DEV1.NAV.JCL(T%O)'")).text).toBe("'DEV1.NAV.JCL(TWO)'\r\n");
    expect((await ftp.fetch("RETR 'DEV1.NAV.DEEP.DOWN'")).replies).toContain(
      'DEV1.NAV.DEEP.DOWN FIXrecfm 80',
    );
    expect(await ftp.put('STOR two.jcl', 'X')).toMatch(/^550 .*a member is 1 to 8/);
    expect(await ftp.send('CDUP', 'RMD JCL')).toMatch(/^550 .*not empty/);
    expect(await ftp.send('RMD JCL(TWO)')).toMatch(/^550 .*not empty/);
    expect(await ftp.send('RMD DEEP.DOWN')).toMatch(/^550 .*not a library/);
    expect((await ftp.fetch('NLST JCL(TW*)')).text).toBe('JCL(TWO)\r\n');
    expect(await ftp.send("CWD 'DEV1.NAV.JCL.'")).toContain('is the working directory name prefix');
    expect(await ftp.send("CWD ''", 'MKD DEV1.GONE', 'RMD DEV1.GONE')).toBe('250 DEV1.GONE deleted.');
    expect(await ftp.send('RNFR DEV1.NAV.JCL', 'NOOP', 'RNTO DEV1.X')).toMatch(/^503/);
    expect(await ftp.send('CWD', 'PWD')).toContain("'DEV1.'");
  });

  it('take their format from SITE only when they are new, and can be appended to', async () => {
    const ftp = await plain();
    await ftp.send('SITE rec=vb lr=100');
    await ftp.put('APPE JOURNAL', 'FIRST\r\n');
    await ftp.send('SITE RECFM=FB LRECL=3');
    await ftp.put('APPE JOURNAL', 'SECOND\r\n');
    expect(await dev.get('DEV1.JOURNAL')).toBe('FIRST\nSECOND\n');
    await ftp.put('STOR JOURNAL', 'THIRD\r\n');
    expect(await attributesOf('DEV1.JOURNAL')).toMatchObject({ recfm: 'VB', lrecl: 100, records: 1 });
    await ftp.send('SITE RECFM LRECL DCBDSN=JOURNAL', 'MKD ALIKE');
    expect(await attributesOf('DEV1.ALIKE')).toMatchObject({ recfm: 'VB', lrecl: 100 });
  });

  it('keep any bytes in binary, and convert text by SBDATACONN', async () => {
    const ftp = await plain();
    const bytes = Buffer.from(Array.from({ length: 1_500_001 }, (_, at) => (at * 7) % 251));
    await ftp.send('TYPE I', 'SITE RECFM=VB LRECL=259');
    await ftp.put('STOR BYTES', bytes);
    expect((await ftp.fetch('RETR BYTES')).bytes.equals(bytes)).toBe(true);

    expect(await ftp.put('STOR MISTAKE', 'plain text\n')).toMatch(
      /\n250-.*send it again without TYPE I\.\n250 /,
    );

    await ftp.send('TYPE A', 'SITE sbd=(IBM-273,ISO8859-1)');
    await ftp.put('STOR GERMAN', Buffer.from('Ä[\r\n', 'latin1'));
    expect((await ftp.fetch('RETR GERMAN')).text).toBe('Ä[\r\n');
    await ftp.send('SITE SBDATACONN=(IBM-1047,UTF-8) SBSENDEOL=LF');
    expect((await ftp.fetch('RETR GERMAN')).bytes.toString()).toBe('¢Ä\n');
    await ftp.send('TYPE I');
    expect((await ftp.fetch('RETR GERMAN')).bytes).toEqual(hex('4a63'));
    expect(await ftp.send('SITE SBD=(IBM-1399,ISO8859-1)')).toMatch(/^501 .*IBM-1399 is not supported/);
  });

  it.each([
    ['with a byte order mark and bare line feeds', Buffer.from('\ufeffcafé\n5 €')],
    ['in Windows-1252 with a Ctrl-Z', Buffer.from('caf\xe9\r\n5 \x80\r\n\x1a', 'latin1')],
    ['in UTF-16', Buffer.from('\ufeffcafé\r\n5 €\r\n', 'utf16le')],
  ])('read a file %s as a clean one', async (_, file) => {
    const ftp = await plain();
    await ftp.put('STOR SAVED', file);
    expect(await dev.get('DEV1.SAVED')).toBe('café\n5 €\n');
    expect((await ftp.fetch('RETR SAVED')).text).toBe('caf\xe9\r\n5 \x80\r\n');
  });

  it('are left as they were by a long line, or an upload past the limit', async () => {
    await dev.put('DEV1.KEPT(A)', 'OLD\n');
    const zos = await accessor();
    const long = `A\nB\n${'X'.repeat(81)}\n${'FINE\n'.repeat(300_000)}`;
    await expect(zos.uploadDataset(long, 'DEV1.KEPT(A)')).rejects.toThrow(
      'Line 3 (81 characters) of DEV1.KEPT(A) is longer than the 80',
    );
    await expect(
      zos.uploadDataset(Buffer.alloc(12e6), 'DEV1.KEPT(A)', TransferMode.BINARY),
    ).rejects.toMatchObject({
      code: 552,
      message: expect.stringContaining('limits.datasetBytes'),
    });
    expect(String(await zos.downloadDataset('DEV1.KEPT(A)')).trim()).toBe('OLD');
  });

  it.each([
    ['a reset', (_, data) => data.resetAndDestroy()],
    [
      'an ABOR',
      (ftp, data) => ftp.socket.write(Buffer.from('\xff\xf4\xff\xf2ABOR\r\n', 'latin1'), () => data.end()),
    ],
    ['the end of the session', (ftp, data) => ftp.socket.end(() => data.end())],
  ])('are left as they were by an upload that ends with %s', async (way, breakOff) => {
    await dev.put('DEV1.WHOLE', 'OLD\n');
    for (const lines of [3, 60_000]) {
      const ftp = await plain();
      // Only a size that is met spares an upload the wait for its client.
      if (lines === 3) expect(await ftp.send('ALLO 1000')).toMatch(/^200/);
      const { data } = await ftp.begin('STOR WHOLE');
      await new Promise((resolve) => data.resume().write('A PART OF THE NEW\r\n'.repeat(lines), resolve));
      breakOff(ftp, data);
      expect(await ftp.reply()).toBe(
        way.includes('session') ? '' : '426 The transfer broke off. Nothing was changed.',
      );
      if (way.includes('ABOR')) expect(await ftp.reply()).toMatch(/^226/);
      const next = way.includes('session') ? await plain() : ftp;
      expect((await next.fetch('RETR WHOLE')).text).toBe('OLD\r\n');
    }
  });

  it('name the job that holds them', async () => {
    await dev.put('DEV1.BUSY', 'OLD\n');
    const { id } = await dev.submit(`${shell('HOLDS', 'sleep 100')}//IN DD DSN=DEV1.BUSY,DISP=OLD\n`);
    await dev.waitFor(id, isRunning);
    expect(await (await plain()).put('STOR BUSY', 'NEW\r\n')).toContain(`450 DEV1.BUSY is in use by ${id}`);
    await dev.api.post(`/jobs/${id}/cancel`).expect(200);
  });
});

describe('JES', () => {
  it('lists by its filters, up to the entry limit', async () => {
    const user = await stack.addUser('LISTS');
    const ftp = await plain(user);
    await ftp.send('SITE FILE=JES');
    expect((await ftp.fetch('LIST')).replies).toBe(
      '550 No jobs found for JESJOBNAME=LISTS*, JESSTATUS=ALL and JESOWNER=LISTS',
    );
    const replies = await ftp.put(
      'STOR any.jcl',
      ['LISTSA', 'LISTSB', 'OTHER'].map((name) => emptyJob(name)).join(''),
    );
    const ids = replies
      .split('\n')
      .flatMap((line) => (line.includes('known to JES') ? line.split(' ')[6] : []));
    for (const id of ids) await user.waitFor(id);
    expect((await ftp.fetch('NLST')).text).toBe(`${ids[1]}\r\n${ids[0]}\r\n`);
    await ftp.send('SITE JESJOBNAME=* JESOWNER=LI* JESENTRYLIMIT=1');
    expect(await ftp.fetch('LIST *')).toMatchObject({
      text: `JOBNAME  JOBID    OWNER    STATUS CLASS\r\nOTHER    ${ids[2]} LISTS    OUTPUT A        RC=0000 3 spool files\r\n`,
      replies: expect.stringContaining('250-JESENTRYLIMIT of 1 reached.\n250 List completed'),
    });
    expect(await ftp.send('MKD X')).toMatch(/^502 MKD is not supported with FILETYPE=JES/);
  });

  it('submits a member and waits for its output', async () => {
    await dev.put('DEV1.CNTL(HELLO)', hello('WAITED'));
    const ftp = await plain();
    await ftp.send('SITE FILETYPE=JES', 'CWD CNTL');
    const { replies, text } = await ftp.fetch('RETR HELLO');
    expect(replies).toMatch(
      /^125-Submitting job DEV1.CNTL\(HELLO\) FIXrecfm 80\n125 When JOB\d{5} is done, will retrieve its output\n250 /,
    );
    expect(text).toMatch(/ENDED - RC=0000[^]*HELLO, WORLD\r\n !! END OF JES SPOOL FILE !!\r\n/);
  });

  it('lets a job go on when its wait is given up', async () => {
    await dev.put('DEV1.CNTL(HELD)', emptyJob('LATER', ',TYPRUN=HOLD'));
    const ftp = await plain();
    await ftp.send('SITE FILETYPE=JES');
    const { opening, data } = await ftp.begin('RETR CNTL(HELD)');
    const [id] = /JOB\d+/.exec(opening);
    expect(await ftp.send('ABOR')).toMatch(/^426/);
    expect([await ftp.reply(), (await buffer(data)).length]).toEqual(['226 Abort successful.', 0]);
    expect((await dev.job(id)).status).toBe('held');
    expect(await ftp.send(`DELE ${id.toLowerCase()}`)).toBe('250 Cancel successful');
  });

  it('gives no reply that a client would try again, once the job is submitted', async () => {
    await dev.put('DEV1.CNTL(ONCE)', emptyJob('ONCE', ',TYPRUN=HOLD'));
    const ftp = await plain();
    await ftp.send('SITE FILETYPE=JES');
    const { opening, data } = await ftp.begin('RETR CNTL(ONCE)');
    const [id] = /JOB\d+/.exec(opening);
    await once(data.resetAndDestroy(), 'close');
    await dev.api.post(`/jobs/${id}/release`).expect(200);
    expect(await ftp.reply()).toMatch(new RegExp(`^550 .* Fetch its output with RETR ${id}`));
  });

  it('makes no job of JCL that is cut off or too large', async () => {
    const user = await stack.addUser('CUT');
    const ftp = await plain(user);
    await ftp.send('SITE FILETYPE=JES');
    const { data } = await ftp.begin('STOR X');
    data.write(emptyJob(), () => data.resetAndDestroy());
    expect(await ftp.reply()).toMatch(/^426/);
    expect(await ftp.put('STOR X', emptyJob() + '//*\n'.repeat(30_000))).toMatch(/\n552 .*limits\.jclBytes/);
    expect((await user.api.get('/jobs')).body.items).toEqual([]);
  });
});

// It stops the stack, so it comes last.
it('lets transfers finish on SIGTERM, and takes no new command or connection', async () => {
  const content = Buffer.alloc(7_000_000, 'X');
  await dev.put('DEV1.DOWN', content, { binary: true });
  const [reader, writer, idle] = [await plain(), await plain(), await plain()];
  await reader.send('TYPE I');
  const download = await reader.begin('RETR DOWN');
  const upload = await writer.begin('STOR UP');
  upload.data.resume().write('FIRST\r\n');

  const stopped = stack.down();
  await vi.waitUntil(
    () => stack.logs().some(({ service, msg }) => service === 'gateway' && msg === 'Stopping'),
    30_000,
  );
  await expect(once(connect(stack.ftpPort, '127.0.0.1'), 'connect')).rejects.toThrow('ECONNREFUSED');
  expect(await idle.send('DELE DOWN')).toMatch(/^421 The server is stopping/);
  expect((await buffer(download.data)).equals(content)).toBe(true);
  expect(await reader.reply()).toMatch(/^250 /);
  upload.data.end('LAST\r\n');
  expect([await writer.reply(), await writer.reply()]).toEqual([
    expect.stringMatching(/^250 /),
    expect.stringMatching(/^421 The server is stopping/),
  ]);

  await stopped;
  await stack.up();
  expect(await dev.get('DEV1.UP')).toBe('FIRST\nLAST\n');
});
