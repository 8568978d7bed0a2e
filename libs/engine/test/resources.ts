import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterTests, oncePerFile } from './clean-ups.js';
import { createSandbox } from '../src/sandbox/index.js';
import type { Sandbox } from '../src/sandbox/sandbox.js';

/** The real sandbox. */
export const testSandbox = oncePerFile(async (): Promise<Sandbox> => {
  const sandbox = await createSandbox();
  afterTests(() => sandbox.close());
  return sandbox;
});

/** Removed when the test file ends. */
export async function temporaryDirectory(): Promise<string> {
  const directory = await mkdtemp(join(tmpdir(), 'jobdeck-test-'));
  afterTests(() => rm(directory, { recursive: true, force: true }));
  return directory;
}
