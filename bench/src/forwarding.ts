import { chmod, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { JobdeckClient } from '@jobdeck/client';
import { BenchStack } from './bench-stack.js';
import { type Figure, medians } from './measure.js';

const PASSWORD = 'a phrase for the benchmark';
const POLL_MS = 25;
const PARAGRAPHS = 20;
const KINDS = { ZOSMF: 'z/OSMF', FTP: 'FTP' };

/** A program of about 100 lines with one copybook. `serial` keeps it out of both caches. */
function compileJob(serial: number): string {
  const paragraphs = Array.from({ length: PARAGRAPHS }, (_, index) => [
    `STEP-${index}.`,
    `    COMPUTE TOTAL = TOTAL + RATE * ${index + serial}`,
    '    IF TOTAL > 5000 MOVE 0 TO TOTAL END-IF',
    `    DISPLAY 'STEP ${index} ' TOTAL.`,
  ]);
  const source = [
    'IDENTIFICATION DIVISION.',
    'PROGRAM-ID. SUMS.',
    'DATA DIVISION.',
    'WORKING-STORAGE SECTION.',
    'COPY FIELDS.',
    'PROCEDURE DIVISION.',
    ...paragraphs.flat(),
    '    GOBACK.',
  ];
  const head = [
    '//SUMS JOB 1',
    '//MAKE EXEC IGYWC',
    '//COBOL.SYSLIB DD DSN=&SYSUID..COPY,DISP=SHR',
    '//COBOL.SYSIN DD *',
  ];
  return `${[...head, ...source.map((line) => `       ${line}`)].join('\n')}\n`;
}

/** Three users of one stack compile the same kind of program: on its runner, and on a second stack over each transport. */
export async function forwarding(scratch: string): Promise<Figure[]> {
  const [hostFolder, config] = [join(scratch, 'host'), join(scratch, 'site.yaml')];
  await mkdir(hostFolder);
  await chmod(hostFolder, 0o711);
  const withHost = async (host: BenchStack): Promise<Figure[]> => {
    await host.client.users.add('BUILD', 'developer', { password: PASSWORD, expire: false });
    await writeFile(join(scratch, 'password'), PASSWORD);
    const account = { user: 'BUILD', password: { file: 'password' } };
    const targets = {
      zosmf: { kind: 'zosmf', url: host.client.url, ...account },
      ftp: { kind: 'ftp', url: `ftp://127.0.0.1:${host.ftpPort}`, ...account },
    };
    const cobol = {
      programs: ['IGYCRCTL'],
      for: { ZOSMF: { targets: ['zosmf'] }, FTP: { targets: ['ftp'] } },
    };
    await writeFile(config, JSON.stringify({ targets, compilers: { cobol } }));
    return BenchStack.use(scratch, (stack) => measure(stack, host), ['--config', config]);
  };
  return BenchStack.use(hostFolder, withHost, ['--ftp-port', '0']);
}

/** Work is removed from the host after the job's end, and must not slow the job that is timed next. */
async function untilClean({ client }: BenchStack): Promise<void> {
  while ((await client.jobs.page({ owner: 'BUILD' })).items.length > 0) await sleep(POLL_MS);
  await sleep(POLL_MS);
}

async function measure(stack: BenchStack, host: BenchStack): Promise<Figure[]> {
  const { url, users } = stack.client;
  let serial = 0;
  const compilerFor = async (user: string): Promise<() => Promise<string>> => {
    await users.add(user, 'developer');
    const client = new JobdeckClient({ url, key: (await users.createKey(user)).key });
    const fields = Buffer.from('       01  TOTAL PIC 9(9) VALUE 0.\n       01  RATE PIC 9(3) VALUE 7.\n');
    await client.datasets.upload(`${user}.COPY(FIELDS)`, { name: 'fields.cpy', read: () => [fields] });
    return () => stack.run(compileJob(serial++), client);
  };
  const tasks = {
    LOCAL: await compilerFor('LOCAL'),
    ZOSMF: await compilerFor('ZOSMF'),
    FTP: await compilerFor('FTP'),
  };
  const times = await medians(tasks, { rounds: 21, warmUps: 10, settle: () => untilClean(host) });
  return Object.entries(KINDS).map(([user, name]) => ({
    measure: `A compile step over ${name}`,
    value: times[user as keyof typeof KINDS],
    baseline: 'on the runner',
    baselineValue: times.LOCAL,
    unit: 'ms',
    target: 3,
  }));
}
