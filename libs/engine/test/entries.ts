import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Attributes, DatasetChange, EndEntry, StepEntry } from '@jobdeck/contracts';
import type { JobCatalog } from '../src/job-catalog.js';
import { oncePerFile } from './clean-ups.js';
import { temporaryDirectory } from './resources.js';

const TIME = '2025-03-01T12:00:00.000Z';
const NOTHING = { endedAt: TIME, systemMessages: [], diagnostics: [] };

const scratch = oncePerFile(temporaryDirectory);

export function stepEntry(step: number, changes: DatasetChange[] = []): StepEntry {
  return {
    ...NOTHING,
    kind: 'step',
    step,
    outcome: { kind: 'completed', returnCode: 0 },
    startedAt: TIME,
    cpuSeconds: 0,
    changes,
    passed: [],
    generations: {},
    outputs: [],
    submissions: [],
    logMessages: [],
  };
}

export function endEntry(changes: DatasetChange[] = []): EndEntry {
  return { ...NOTHING, kind: 'end', outcome: { kind: 'completed', returnCode: 0 }, changes };
}

export function attributes(stated: Partial<Attributes> = {}): Attributes {
  return { organization: 'sequential', recfm: 'FB', lrecl: 80, encoding: 'local', layout: null, ...stated };
}

export async function storeBytes(catalog: JobCatalog, bytes: Uint8Array): Promise<string> {
  const path = join(await scratch(), randomUUID());
  await writeFile(path, bytes);
  return catalog.storeFile(path);
}
