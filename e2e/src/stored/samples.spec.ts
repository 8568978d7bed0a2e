// A committed sample is never written again. `NEW_SAMPLE=format-N npx vitest run stored/samples` adds one.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Folder, TestStack, useStack } from '../support/index.js';
import { answersOf, LEDGER, PASSWORD, SAMPLES, SITE, writeSample } from './sample.js';

const { NEW_SAMPLE } = process.env;
/** The samples' modules hold code for x86-64. */
const canRunModules = process.arch === 'x64';
/** The opening balances, and the payments of Monday but for one overdraft and one unknown account. */
const AFTER_POSTING = /ALL BRANCHES +30,101\.36/;

if (NEW_SAMPLE) {
  const stack = useStack({ site: SITE });
  it('writes a sample', () => writeSample(stack, join(SAMPLES, NEW_SAMPLE)));
}

const formats = NEW_SAMPLE ? [] : readdirSync(SAMPLES).filter((name) => name.startsWith('format-'));

describe.each(formats)('what was stored as %s', (name) => {
  const sample = join(SAMPLES, name);
  const stack = new TestStack({ site: SITE });
  beforeAll(async () => {
    expect(await stack.cli(['restore', join(sample, 'backup')])).toMatchObject({ status: 0 });
    await stack.up();
  });
  afterAll(() => stack.remove());

  it('gives every job, spool file, data set, build, user and rule as it did', async () => {
    const answers = JSON.parse(readFileSync(join(sample, 'answers.json'), 'utf8'));
    expect(await answersOf(stack)).toMatchObject(answers);
  });

  it('signs in by its password, and by a PassTicket from its encrypted key', async () => {
    const ticket = (await stack.cli(['passticket', 'generate', 'JOBDECK', 'DEV1'])).stdout.trim();
    for (const secret of [PASSWORD, ticket])
      await supertest(stack.url)
        .get('/api/v1/datasets/ADMIN.LEDGER.ACCOUNTS')
        .auth('DEV1', secret)
        .expect(200);
  });

  it.runIf(canRunModules)('runs its held job with its modules, cluster and generations', async () => {
    const { admin } = stack;
    const [held] = (await admin.api.get('/jobs?status=held').expect(200)).body.items;
    await admin.api.post(`/jobs/${held.id}/release`).expect(200);
    expect((await admin.waitFor(held.id)).result).toBe('CC 0004');
    const { id } = await admin.run(readFileSync(join(LEDGER, 'report.jcl'), 'utf8'));
    expect(await admin.spool(id, 'BALANCES.SORT.BALANCES')).toMatch(AFTER_POSTING);
  });

  it.runIf(canRunModules)('goes on in the folder of jobdeck run', async () => {
    const folder = new Folder(stack);
    cpSync(join(sample, 'folder'), join(folder.path, 'datasets'), { recursive: true });
    for (const job of ['post.jcl', 'report.jcl']) {
      const args = ['run', join(LEDGER, job), '--datasets', 'datasets', '--spool', 'spool'];
      expect(await folder.run('jobdeck', args)).toMatchObject({ status: 0 });
    }
    const files = readdirSync(join(folder.path, 'spool'), { recursive: true, encoding: 'utf8' });
    expect(folder.read(`spool/${files.find((file) => file.includes('SORT.BALANCES'))}`)).toMatch(
      AFTER_POSTING,
    );
  });
});
