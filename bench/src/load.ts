import { JobdeckClient } from '@jobdeck/client';
import { nodeTransport } from '@jobdeck/client/node';
import { pgbenchPerSecond } from './bench-database.js';
import { BenchStack, EMPTY_JOB } from './bench-stack.js';
import type { Figure } from './measure.js';
import { residentMegabytes } from './peak-memory.js';

const CLIENTS = 200;
const JOBS = Number(process.env.BENCH_JOBS ?? 5000);
/** Those of four deployed runners. The default goes by the cores, for compilers, and an empty job only waits. */
const SLOTS = { JOBDECK_RUNNER_SLOTS: process.env.JOBDECK_RUNNER_SLOTS ?? '16' };
/** Memory is compared between parts of the run. In the first, the heap is still finding its size. */
const PARTS = 5;

/** Each client is a user who submits a job, follows it to its end, and submits the next. */
export function load(scratch: string): Promise<Figure[]> {
  return BenchStack.use(scratch, measureLoad, [], SLOTS);
}

async function measureLoad(stack: BenchStack): Promise<Figure[]> {
  const before = await pgbenchPerSecond(await stack.databaseUrl());
  const clients = await addClients(stack);
  const services = await stack.pidOf('scheduler');
  const megabytes: number[] = [];
  const acknowledged = new Set<string>();
  let submitted = 0;
  const start = performance.now();
  await Promise.all(
    clients.map(async (client) => {
      while (submitted++ < JOBS) {
        acknowledged.add(await stack.run(EMPTY_JOB, client));
        megabytes.push(residentMegabytes(services));
      }
    }),
  );
  const time = performance.now() - start;
  const perSecond = (before + (await pgbenchPerSecond(await stack.databaseUrl()))) / 2;
  await requireAllEnded(stack, acknowledged);
  return [
    {
      measure: `${JOBS} empty jobs from ${CLIENTS} clients`,
      value: time,
      baseline: 'as many pgbench transactions',
      baselineValue: (JOBS / perSecond) * 1000,
      unit: 'ms',
      target: 20,
    },
    {
      measure: "The services' memory in the last fifth",
      value: medianOfPart(megabytes, PARTS - 1),
      baseline: 'in the second',
      baselineValue: medianOfPart(megabytes, 1),
      unit: 'MB',
      target: 1.1,
    },
  ];
}

async function addClients({ client: { url, users } }: BenchStack): Promise<JobdeckClient[]> {
  const clients: JobdeckClient[] = [];
  while (clients.length < CLIENTS) {
    const { id } = await users.add(`DEV${clients.length}`);
    const { key } = await users.createKey(id);
    clients.push(new JobdeckClient({ url, key, transport: nodeTransport }));
  }
  return clients;
}

async function requireAllEnded(stack: BenchStack, acknowledged: Set<string>): Promise<void> {
  let [listed, good] = [0, 0];
  for await (const { id, result } of stack.client.jobs.list({ owner: '*' })) {
    listed++;
    if (result === 'CC 0000' && acknowledged.has(id)) good++;
  }
  if (listed !== JOBS || good !== JOBS)
    throw new Error(`Of ${JOBS} jobs, ${listed} are listed and ${good} ended well.`);
}

function medianOfPart(samples: number[], part: number): number {
  const size = Math.floor(samples.length / PARTS);
  return samples.slice(part * size, (part + 1) * size).sort((a, b) => a - b)[size >> 1] ?? NaN;
}
