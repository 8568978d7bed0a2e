import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { FaultProxy } from './fault-proxy.js';
import { cobol, jcl } from './programs.js';
import { type StackOptions, TestStack } from './stack.js';
import type { TestUser } from './user.js';

export const HOST_PASSWORD = 'the pass phrase of BUILD';
export const TRANSPORTS = ['zosmf', 'ftp'] as const;
export type Transport = (typeof TRANSPORTS)[number];

/** A Jobdeck whose targets are a second one, reached through its doors by way of proxies. */
export class HostPair {
  readonly host: TestStack;
  readonly proxies = { zosmf: new FaultProxy(), ftp: new FaultProxy() };
  stack!: TestStack;
  /** The shared id, on the host. */
  build!: TestUser;

  constructor(hostOptions: StackOptions) {
    this.host = new TestStack({ ftp: true, ...hostOptions });
  }

  /** A target for the site file. */
  target(kind: Transport, more: object = {}): object {
    const url = `${kind === 'ftp' ? 'ftp' : 'http'}://127.0.0.1:${this.proxies[kind].port}`;
    // No sign-off may fall among the requests that a test counts.
    return { kind, url, user: 'BUILD', password: { env: 'HOST_PASSWORD' }, idleSeconds: 3600, ...more };
  }

  connectProxies(): void {
    this.proxies.zosmf.to = Number(new URL(this.host.url).port);
    this.proxies.ftp.to = this.host.ftpPort;
  }

  async addHostUser(id: string, password: string): Promise<TestUser> {
    const user = await this.host.addUser(id);
    await this.host.admin.api.patch(`/users/${id}`).send({ password, expire: false }).expect(200);
    return user;
  }

  /** How many jobs the host has ever been given, purged ones too. */
  async submitted(): Promise<number> {
    const sql =
      "SELECT coalesce(last_value, 0) AS count FROM pg_sequences WHERE sequencename = 'jobs_number_seq'";
    return Number((await this.host.query(sql))[0]?.count);
  }

  /** Waits until nothing is left to do on the targets that are named as the transports. Tidying outlasts a job. */
  async quiet(): Promise<void> {
    const sql = "SELECT ticket FROM scheduler.turns WHERE state <> 'done' AND target IN ('zosmf', 'ftp')";
    await expect.poll(() => this.stack.query(sql), { timeout: 90_000 }).toEqual([]);
  }

  /** The work data sets and generated jobs that are on the host. */
  async leftovers(): Promise<string[]> {
    const datasets = (await this.build.api.get('/datasets').query({ pattern: 'BUILD.JD*.**' })).body.items;
    const jobs = (await this.build.api.get('/jobs').query({ name: 'BUILD*' })).body.items;
    const generated = jobs.filter(({ steps }) => steps.some(({ name }) => name === 'RUN'));
    return [...datasets, ...generated].map(({ name }) => name);
  }
}

/** Both stacks are up for the tests of one file. */
export function useHosts(
  optionsOf: (pair: HostPair) => StackOptions,
  hostOptions: StackOptions = {},
): HostPair {
  const pair = new HostPair(hostOptions);
  const proxies = Object.values(pair.proxies);
  beforeAll(async () => {
    await Promise.all([pair.host.up(), ...proxies.map((proxy) => proxy.open())]);
    const options = optionsOf(pair);
    pair.stack = new TestStack({ ...options, env: { HOST_PASSWORD, ...options.env } });
    [pair.build] = await Promise.all([pair.addHostUser('BUILD', HOST_PASSWORD), pair.stack.up()]);
    pair.connectProxies();
  }, 240_000);
  afterEach(() => {
    for (const proxy of proxies) proxy.release();
    pair.connectProxies();
  });
  afterAll(async () => {
    await pair.stack?.remove();
    for (const proxy of proxies) proxy.close();
    await pair.host.remove();
  }, 120_000);
  return pair;
}

let programs = 0;

/** No two are alike, so none is in the cache. */
export function greeter(name = 'HELLO', ...storage: string[]): string {
  return cobol(
    'IDENTIFICATION DIVISION.',
    `PROGRAM-ID. ${name}.`,
    'DATA DIVISION.',
    'WORKING-STORAGE SECTION.',
    `01  SERIAL PIC 9(4) VALUE ${++programs}.`,
    ...storage,
    'PROCEDURE DIVISION.',
    `    DISPLAY '${name} SAYS HELLO'`,
    '    GOBACK.',
  );
}

export const compileJob = (procedure: string, source: string, ...more: string[]): string =>
  jcl('//MAKE JOB 1', `//MAKE EXEC ${procedure}`, '//COBOL.SYSIN DD *', source.trimEnd(), ...more);
