import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { jobdeck, ROOT } from '../support/index.js';
import { listen } from '../support/ports.js';
import { jcl } from '../support/programs.js';
import { containersOfCompose, readComposeFile } from './compose.js';
import { containersOfCluster } from './kubernetes.js';
import { kustomize, overlayFolder } from './kustomize.js';
import { type Rehearsed, rehearseProduction, rehearseWithPostgres, temporaryFolder } from './rehearse.js';
import { makeSecrets } from './site.js';

const COPY = jcl(
  '//COPY JOB 1',
  "//SHELL EXEC PGM=BPXBATCH,PARM='SH echo in the sandbox'",
  '//STDOUT DD SYSOUT=*',
  '//GENER EXEC PGM=IEBGENER',
  '//SYSPRINT DD SYSOUT=*',
  '//SYSIN DD DUMMY',
  '//SYSUT1 DD DSN=ADMIN.IN,DISP=SHR',
  '//SYSUT2 DD DSN=ADMIN.OUT,DISP=(NEW,CATLG)',
);
/** More than one message between services holds. */
const RECORDS = 'RECORD\n'.repeat(10_000);

async function expectToWork({ rehearsal, admin }: Rehearsed): Promise<void> {
  const services = rehearsal.running('node');
  expect(services.map(({ name }) => name)).toEqual(readdirSync(join(ROOT, 'services')));
  for (const { name, env } of services) {
    const passwords = Object.keys(env).filter((setting) => setting.includes('_PASSWORD'));
    expect(passwords.filter((setting) => !setting.endsWith(`_${name.toUpperCase()}`))).toEqual([]);
  }
  // Here it listens on loopback, where it would start without this.
  expect(services.find(({ name }) => name === 'gateway').env.JOBDECK_ALLOW_PLAINTEXT).toBe('true');

  // It is served from a package that no import names.
  await admin.api.get('/docs/swagger-ui.css').expect(200);
  await admin.put('ADMIN.IN', RECORDS);
  const { id, result } = await admin.run(COPY);
  expect(result).toBe('CC 0000');
  expect(await admin.spool(id, 'STDOUT')).toContain('in the sandbox');
  expect((await admin.get('ADMIN.OUT')) === RECORDS).toBe(true);
}

describe('with just the commands and settings of its files, a job runs', () => {
  it('under Compose, which sends traces to its collector', async () => {
    const collector = createServer((_, response) => response.end());
    onTestFinished(() => collector.close().closeAllConnections());
    const request = once(collector, 'request');
    const containersFor = (secrets) => containersOfCompose(readComposeFile(secrets));
    await expectToWork(
      await rehearseWithPostgres(containersFor, { 'collector:4318': await listen(collector) }),
    );
    expect((await request)[0].url).toBe('/v1/traces');
  });

  it('in the trial overlay', async () => {
    const resources = kustomize(overlayFolder('trial'));
    await expectToWork(await rehearseWithPostgres((jobdeck) => containersOfCluster(resources, { jobdeck })));
  });

  it('in the production overlay, where KEDA finds its metric', async () => {
    const resources = kustomize(overlayFolder('production'));
    const rehearsed = await rehearseProduction(resources);
    await expectToWork(rehearsed);

    const { url, valueLocation, targetValue } = resources.find(({ kind }) => kind === 'ScaledObject').spec
      .triggers[0].metadata;
    const { rehearsal } = rehearsed;
    const metrics = await (await fetch(rehearsal.local(url))).text();
    expect(metrics.replaceAll('service="scheduler",', '')).toContain(`\n${valueLocation} 0\n`);
    expect(rehearsal.containers.find(({ name }) => name === 'runner').env.JOBDECK_RUNNER_SLOTS).toBe(
      targetValue,
    );
  });
});

describe('jobdeck deploy', () => {
  it('makes secrets that only their owner can read, and never replaces one', async () => {
    const file = join(temporaryFolder(), '.env');
    const first = await makeSecrets(file);
    expect(new Set(Object.values(first)).size).toBe(Object.keys(first).length);
    expect(statSync(file).mode & 0o777).toBe(0o600);

    const lines = readFileSync(file, 'utf8').trim().split('\n');
    writeFileSync(file, `\uFEFF${lines.filter((line) => !line.includes('RUNNER_KEY')).join('\r\n')}`);
    const { stdout } = await jobdeck(['deploy', 'secrets', file, '--json']);
    expect(JSON.parse(stdout).added).toEqual(['JOBDECK_RUNNER_KEY']);
    expect(readFileSync(file, 'utf8')).toContain(`${lines.at(-1)}\nJOBDECK_RUNNER_KEY=`);
  });

  it('names the password that it lacks', async () => {
    const refused = await jobdeck(['deploy', 'nats-users', join(temporaryFolder(), 'users.conf')]);
    expect(refused).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('JOBDECK_NATS_PASSWORD_GATEWAY'),
    });
  });
});
