import { buffer } from 'node:stream/consumers';
import {
  type CatalogEntry,
  type Content,
  type ConvertedJob,
  DEFAULT_LIMITS,
  type JournalEntry,
  type Limits,
  parseDatasetRef,
} from '@jobdeck/contracts';
import { convertJcl, type JclLibraries } from '@jobdeck/jcl';
import { decodeText, splitRecords } from '@jobdeck/records';
import { type Folder, openFolder } from '../src/folder/open-folder.js';
import type { JobCatalog } from '../src/job-catalog.js';
import type { JobObserver } from '../src/job-run.js';
import { runJob } from '../src/job/run-job.js';
import { type GivenDatasets, putDatasets } from './given-datasets.js';
import { type JobResult, resultFrom } from './job-result.js';
import { afterTests } from './clean-ups.js';
import { temporaryDirectory, testSandbox } from './resources.js';

export interface RunOptions {
  /** Put into the folder before the job runs. */
  datasets?: GivenDatasets;
  limits?: Partial<Limits>;
  symbols?: Record<string, string>;
  /** The owner, and `&SYSUID`: DEV1 unless given. */
  user?: string;
  procedureLibraries?: string[];
  cancel?: AbortSignal;
  abandon?: AbortSignal;
  observer?: Partial<JobObserver>;
  /** Runs as a later attempt of an earlier job. */
  attempt?: { id: string; number: number };
  /** Stands between the engine and the folder, to make the catalog refuse or fail. */
  wrapCatalog?: (catalog: JobCatalog) => JobCatalog;
}

/** Lines, or a text. A text that starts with a line end loses it, and the indentation of its next line. */
type Jcl = string | string[];

/** Runs one job in a folder of its own. Diagnostics call the text `job.jcl`. */
export async function runJcl(jcl: Jcl, options: RunOptions = {}): Promise<JobResult> {
  return (await createSystem()).run(jcl, options);
}

/** A temporary folder of data sets, for several jobs in a row. */
export async function createSystem(datasets: GivenDatasets = {}): Promise<TestSystem> {
  const directory = await temporaryDirectory();
  const system = new TestSystem(directory, await openFolder(directory));
  afterTests(() => system.folder.close());
  await system.put(datasets);
  return system;
}

/** A name is `A.B` or `A.LIB(MEMBER)`. Reading what is not there throws. */
export class TestSystem {
  private readonly reader: JobCatalog;

  constructor(
    readonly directory: string,
    readonly folder: Folder,
  ) {
    this.reader = folder.catalogFor({ id: 'READER' }, 1);
  }

  put(datasets: GivenDatasets): Promise<void> {
    return putDatasets(this.folder, this.directory, datasets);
  }

  async run(jcl: Jcl, options: RunOptions = {}): Promise<JobResult> {
    const [only, ...others] = await this.runAll(jcl, options);
    if (!only || others.length > 0) throw new Error('The text holds several jobs. Use runAll.');
    return only;
  }

  /** Runs each job of a text, in order. */
  async runAll(jcl: Jcl, options: RunOptions = {}): Promise<JobResult[]> {
    await this.put(options.datasets ?? {});
    const { user = 'DEV1', symbols, procedureLibraries = [] } = options;
    const limits = { ...DEFAULT_LIMITS, ...options.limits };
    const libraries = { readMember: this.readMember.bind(this) };
    const setting = {
      file: 'job.jcl',
      user,
      now: new Date(),
      symbols,
      procedureLibraries,
      limits,
      libraries,
    };
    const { jobs, diagnostics } = await convertJcl(textOf(jcl), setting);
    if (jobs.length === 0) throw new Error(`The text holds no job: ${diagnostics[0]?.message}`);
    const results: JobResult[] = [];
    for (const job of jobs)
      results.push(await resultFrom(job, await this.execute(job, user, limits, options), this));
    return results;
  }

  /** Null if there is no such data set. */
  async entry(name: string): Promise<CatalogEntry | null> {
    const [lookup] = await this.reader.lookUp([name]);
    return lookup?.status === 'found' ? lookup.entry : null;
  }

  async has(label: string): Promise<boolean> {
    const { name, member } = parseDatasetRef(label);
    return member === null ? (await this.entry(name)) !== null : (await this.members(name)).includes(member);
  }

  /** The names of the data sets that match a pattern. */
  async list(pattern = '**'): Promise<string[]> {
    return (await this.reader.list(pattern)).map(({ name }) => name);
  }

  async members(library: string): Promise<string[]> {
    return (await this.reader.members(library)).map(({ name }) => name);
  }

  /** The stored form: variable records have their descriptor words. */
  async bytes(label: string): Promise<Buffer> {
    const { content } = await this.find(label);
    return content ? buffer(this.reader.readBlob(content.blob)) : Buffer.alloc(0);
  }

  async records(label: string): Promise<Buffer[]> {
    const { entry, content } = await this.find(label);
    if (!content) return [];
    const { recfm, lrecl } = content.inferredLrecl
      ? { recfm: 'FB', lrecl: content.inferredLrecl }
      : entry.attributes;
    const batches: Buffer[][] = [];
    const format = { recfm: recfm ?? 'FB', lrecl: lrecl ?? 80 };
    for await (const batch of splitRecords(this.reader.readBlob(content.blob), format)) batches.push(batch);
    return batches.flat();
  }

  /** The records as text, without trailing blanks. */
  async lines(label: string): Promise<string[]> {
    const encoding = (await this.find(label)).content?.encoding ?? 'local';
    return (await this.records(label)).map((record) => decodeText(record, encoding).replace(/ +$/, ''));
  }

  private async find(label: string): Promise<{ entry: CatalogEntry; content: Content | null }> {
    const { name, member } = parseDatasetRef(label);
    const entry = await this.entry(name);
    const [found] = member === null ? [entry] : await this.reader.members(name, [member]);
    if (!entry || !found) throw new Error(`There is no ${label}.`);
    return { entry, content: found.content };
  }

  private async readMember(library: string, member: string): ReturnType<JclLibraries['readMember']> {
    const text = await this.folder.readMember(library, member);
    if (text !== null) return { status: 'found', lines: text.replace(/\n$/, '').split('\n') };
    return { status: (await this.folder.has(library)) ? 'no-member' : 'no-library' };
  }

  private async execute(
    job: ConvertedJob,
    owner: string,
    limits: Limits,
    options: RunOptions,
  ): Promise<JournalEntry[]> {
    if (!job.plan) return [];
    const { id, number } = options.attempt ?? { id: this.folder.nextJobId(), number: 1 };
    const catalog = this.folder.catalogFor({ id, locks: job.locks }, number);
    await runJob({
      job: { id, name: job.name, owner },
      plan: job.plan,
      catalog: options.wrapCatalog?.(catalog) ?? catalog,
      observer: { committed: () => Promise.resolve(), ...options.observer },
      sandbox: await testSandbox(),
      limits,
      cancel: options.cancel ?? new AbortController().signal,
      abandon: options.abandon ?? new AbortController().signal,
    });
    return catalog.begin();
  }
}

function textOf(jcl: Jcl): string {
  if (Array.isArray(jcl)) return jcl.join('\n');
  const indent = /^\n( *)/.exec(jcl)?.[1];
  return indent === undefined ? jcl : jcl.slice(1).replace(new RegExp(`^ {0,${indent.length}}`, 'gm'), '');
}
