// Behind a long queue, one claim starts several jobs, and one transaction admits several submits.
import { beforeAll, describe, expect, it } from 'vitest';
import { useStack } from './support/index.js';
import { emptyJob, jcl, linesOf, writeStep } from './support/programs.js';
import { startReplica } from './support/replica.js';

const SLOTS = 8;
const LIMIT = 5;
const JOBS = 48;
const stack = useStack({
  env: { JOBDECK_RUNNER_SLOTS: String(SLOTS) },
  site: {
    classes: { T: { concurrency: LIMIT }, Q: { queueLimit: 10 } },
    quotas: { TEAM: { runningJobs: LIMIT } },
  },
});
let dev;

beforeAll(async () => {
  dev = await stack.addUser('DEV1');
});

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const named = async (user, name, query = {}) =>
  (
    await user.api
      .get('/jobs')
      .query({ name, limit: 100, ...query })
      .expect(200)
  ).body.items.reverse();

/** The jobs of one text join the queue together. Gives them in that order, once all have ended well. */
async function runAll(user, name, textOf) {
  await user.submit(times(JOBS, textOf).join(''));
  for (const { id } of await named(user, name)) await user.waitFor(id);
  const jobs = await named(user, name);
  expect(jobs.map(({ result }) => result)).toEqual(Array(JOBS).fill('CC 0000'));
  return jobs;
}

const mostAtOnce = (jobs) =>
  Math.max(
    ...jobs.map(
      (one) => jobs.filter((job) => job.startedAt <= one.startedAt && one.startedAt < job.endedAt).length,
    ),
  );

describe('a long queue', () => {
  it('starts several jobs at a time, in their order, and those that need a lock one by one', async () => {
    const needsLock = (index) => index % 8 === 7;
    const jobs = await runAll(dev, 'MIXED', (index) =>
      needsLock(index)
        ? jcl('//MIXED JOB 1', ...writeStep('S', 'DSN=DEV1.ORDER,DISP=(MOD,CATLG)', `N${index}`))
        : emptyJob('MIXED'),
    );
    const starts = jobs.filter((_, index) => !needsLock(index)).map(({ startedAt }) => startedAt);
    expect(starts).toEqual(starts.toSorted());
    expect(new Set(starts).size).toBeLessThan(starts.length);
    expect(linesOf(await dev.get('DEV1.ORDER'))).toEqual(['N7', 'N15', 'N23', 'N31', 'N39', 'N47']);
  });

  it("keeps to a class's concurrency", async () => {
    expect(mostAtOnce(await runAll(dev, 'CLASS', () => emptyJob('CLASS', ',CLASS=T')))).toBeLessThanOrEqual(
      LIMIT,
    );
  });

  it("keeps to a group's quota", async () => {
    const member = await stack.addUser('MEMBER');
    await stack.admin.api.put('/groups/TEAM/members/MEMBER').expect(204);
    expect(mostAtOnce(await runAll(member, 'GROUP', () => emptyJob('GROUP')))).toBeLessThanOrEqual(LIMIT);
  });

  it('fills every slot and no more, also of a runner that comes later', async () => {
    const running = async () => (await named(dev, 'SLEEP', { status: 'running' })).length;
    await dev.submit(jcl('//SLEEP JOB 1', "//S EXEC PGM=BPXBATCH,PARM='SH sleep 600'").repeat(JOBS));
    await expect.poll(running, { timeout: 60_000 }).toBe(SLOTS);
    await startReplica('runner', { ...(await stack.settingsOf('runner')), JOBDECK_RUNNER_SLOTS: '3' });
    await expect.poll(running, { timeout: 60_000 }).toBe(SLOTS + 3);
    const jobs = await named(dev, 'SLEEP');
    for (const { id } of jobs.toReversed()) await dev.api.post(`/jobs/${id}/cancel`).expect(200);
    const ended = await Promise.all(jobs.map(({ id }) => dev.waitFor(id)));
    expect(ended.filter(({ startedAt }) => startedAt)).toHaveLength(SLOTS + 3);
  });
});

it('refuses only those submits of a burst that it would refuse alone', async () => {
  const submit = (name, jobClass, key) =>
    dev.api
      .post('/jobs')
      .set('idempotency-key', key)
      .type('text')
      .send(emptyJob(name, `,CLASS=${jobClass},TYPRUN=HOLD`));
  const statuses = async (answers) => (await Promise.all(answers)).map(({ status }) => status).sort();
  const burst = times(16, (index) =>
    [
      submit('LIMITED', 'Q', `limited-${index}`),
      submit('REPEAT', 'A', 'same'),
      submit('PLAIN', 'A', `plain-${index}`),
    ].map((request) => request.then()),
  );
  const [limited, repeated, plain] = await Promise.all(
    times(3, (kind) => statuses(burst.map((three) => three[kind]))),
  );
  expect(limited).toEqual([...Array(10).fill(201), ...Array(6).fill(429)]);
  expect(repeated).toEqual([...Array(15).fill(200), 201]);
  expect(plain).toEqual(Array(16).fill(201));
  const stored = await Promise.all(['LIMITED', 'REPEAT', 'PLAIN'].map((name) => named(dev, name)));
  expect(stored.map(({ length }) => length)).toEqual([10, 1, 16]);
});
