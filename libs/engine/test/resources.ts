import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterTests } from './clean-ups.js';
import { createSandbox } from '../src/sandbox/index.js';
import type { Sandbox } from '../src/sandbox/sandbox.js';

let sandbox: Promise<Sandbox> | undefined;

/** The real sandbox, one for each test file. */
export function testSandbox(): Promise<Sandbox> {
  if (sandbox) return sandbox;
  const created = createSandbox();
  afterTests(async () => {
    sandbox = undefined;
    await (await created).close();
  });
  return (sandbox = created);
}

/** Removed when the test file ends. */
export async function temporaryDirectory(): Promise<string> {
  const directory = await mkdtemp(join(tmpdir(), 'jobdeck-test-'));
  afterTests(() => rm(directory, { recursive: true, force: true }));
  return directory;
}
