import type { StepEntry } from '@jobdeck/contracts';
import { hasAsa } from '@jobdeck/records';
import type { Subject } from '../allocation/messages.js';
import type { JobRun } from '../job-run.js';
import type { Sink, WriteOptions } from '../programs/program.js';
import { completed } from './formats.js';
import { LiveFeed } from './live-feed.js';
import { type SpoolBudget, SpoolFile, type SysoutDefinition } from './spool-file.js';
import { SpoolSink } from './spool-sink.js';
import type { StepStore } from './step-store.js';

const STORED_AT_ONCE = 4;

interface SpoolSetting {
  run: JobRun;
  step: number;
  store: StepStore;
  /** By the job's earlier steps. */
  usedBytes: number;
}

/** The SYSOUT data sets of one step. Each comes into being when it is first opened. */
export class StepSpool {
  private readonly files = new Map<string, Promise<SpoolFile>>();
  private readonly feeds: LiveFeed[] = [];
  private readonly budget: SpoolBudget;

  constructor(private readonly setting: SpoolSetting) {
    this.budget = { limit: setting.run.limits.spoolBytes, used: setting.usedBytes };
  }

  async open(subject: Subject, definition: SysoutDefinition, options: WriteOptions): Promise<Sink> {
    const format = completed(definition, options.format);
    return new SpoolSink(subject, format, options, await this.file(subject, definition, hasAsa(format)));
  }

  file(subject: Subject, definition: SysoutDefinition, asa: boolean): Promise<SpoolFile> {
    const file = this.files.get(subject.ddName) ?? this.create(subject, definition, asa);
    this.files.set(subject.ddName, file);
    return file;
  }

  async stopLiveOutput(): Promise<void> {
    await Promise.all(this.feeds.map((feed) => feed.stop()));
  }

  /** In the order of the step's DD statements, as JES lists them. Those with no statement come last. */
  async store(ddNames: string[]): Promise<Pick<StepEntry, 'outputs' | 'submissions'>> {
    const stored: Pick<StepEntry, 'outputs' | 'submissions'> = { outputs: [], submissions: [] };
    const opened = [...new Set([...ddNames, ...this.files.keys()])].flatMap(
      (name) => this.files.get(name) ?? [],
    );
    const files = (await Promise.all(opened)).filter(
      ({ definition, draft }) => !definition.internalReader || draft.records > 0,
    );
    const keep = async (file: SpoolFile): Promise<[SpoolFile, string]> => {
      await file.draft.settle();
      return [file, await this.setting.store.catalog.storeFile(file.draft.path)];
    };
    for (let at = 0; at < files.length; at += STORED_AT_ONCE) {
      for (const [file, blob] of await Promise.all(files.slice(at, at + STORED_AT_ONCE).map(keep))) {
        const { subject, definition, asa, draft } = file;
        const { bytes, records } = draft;
        const { internalReader, outputClass } = definition;
        if (internalReader) stored.submissions.push({ blob });
        else stored.outputs.push({ ddName: subject.ddName, outputClass, asa, blob, bytes, records });
      }
    }
    return stored;
  }

  private async create(subject: Subject, definition: SysoutDefinition, asa: boolean): Promise<SpoolFile> {
    const { run, step, store } = this.setting;
    const { internalReader, outputClass } = definition;
    const file = new SpoolFile(
      subject,
      definition,
      asa && !internalReader,
      await store.createDraft(),
      this.budget,
    );
    const send = run.observer.output?.bind(run.observer);
    if (send && !internalReader) {
      const identity = { step, ddName: subject.ddName, outputClass, asa };
      this.feeds.push(new LiveFeed(file.draft, (offset, text) => send({ ...identity, offset, text })));
    }
    return file;
  }
}
