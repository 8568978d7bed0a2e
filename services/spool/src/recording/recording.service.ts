import {
  type ByteStream,
  type Caller,
  type CommittedEntry,
  type Credential,
  type InputOf,
  journalMessages,
  LIVE_OUTPUT_BYTES,
  notices,
  type OutputOf,
  type spoolMessages,
  stepLabel,
} from '@jobdeck/contracts';
import { withOutput } from '@jobdeck/feedback';
import { Bus, collect, Notices } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { AdditionsRepository } from '../store/additions.repository.js';
import { type CapturedOutput, FilesRepository } from '../store/files.repository.js';
import { SpoolJobsRepository } from '../store/spool-jobs.repository.js';
import type { SpoolJobRow } from '../store/spool.entity.js';
import { additionOf, followedBy, openingOf } from './additions.js';
import { JobOpener } from './job-opener.js';
import { OutputCapture } from './output-capture.js';

/**
 * Writes the spool: for good from the journal, and provisionally from the running step. A new attempt first voids
 * what earlier ones wrote but did not commit.
 */
@Injectable()
export class RecordingService {
  constructor(
    private readonly bus: Bus,
    private readonly database: DataSource,
    private readonly opener: JobOpener,
    private readonly jobs: SpoolJobsRepository,
    private readonly additions: AdditionsRepository,
    private readonly files: FilesRepository,
    private readonly capture: OutputCapture,
    private readonly notices: Notices,
  ) {}

  async record(
    caller: Credential,
    { id, description, ...progress }: InputOf<typeof spoolMessages.record>,
  ): Promise<OutputOf<typeof spoolMessages.record>> {
    // Most jobs are first heard of with their first entries, and then one statement writes all.
    const opening = description && openingOf(description);
    const known = opening?.job ?? (await this.opener.open(caller, id));
    const { entries, captured } = await this.readOutputs(caller, known, progress.entries);
    const read = { ...progress, entries };
    if (opening) {
      const isWhole = captured.length === 0;
      const first = isWhole ? followedBy(opening, additionOf(opening.job, read)) : opening;
      // There is nobody to notify: a follower would have opened the job.
      if ((await this.additions.create(first)) && isWhole)
        return { mayHaveDiagnostics: first.diagnostics.length > 0 };
    }
    // What was found in an entry that is a repeat is not looked up.
    let mayHaveDiagnostics = true;
    await this.change(id, async (transaction, job) => {
      const addition = additionOf(job, read);
      const hasRepeats = progress.entries.some(({ position }) => position <= job.recorded);
      mayHaveDiagnostics = hasRepeats || addition.diagnostics.length > 0;
      const { attempt, ended, lastStep } = addition.job;
      await this.files.removeProvisional(transaction, id, attempt > job.attempt || ended ? null : lastStep);
      await this.additions.apply(transaction, addition);
      for (const output of captured) await this.files.capture(transaction, id, output);
    });
    return { mayHaveDiagnostics };
  }

  /** Text that is stale, or that would leave a gap, is dropped: the step's commit brings all of it. */
  async append(
    caller: Caller<'job'>,
    { offset, ...output }: InputOf<typeof spoolMessages.append>,
    bytes: ByteStream,
  ): Promise<void> {
    const text = await collect(bytes, { bytes: LIVE_OUTPUT_BYTES - offset, subject: 'Live output' });
    await this.opener.open(caller, caller.job);
    await this.change(caller.job, async (transaction, job) => {
      if (caller.attempt > job.attempt) {
        await this.files.removeProvisional(transaction, job.id, null);
        await this.jobs.setAttempt(transaction, job.id, caller.attempt);
      }
      if (caller.attempt < job.attempt || output.step <= job.lastStep) return;
      const file = { ...output, job: job.id };
      const known = await this.files.find(file, transaction);
      if (offset !== (known?.bytes ?? 0)) return;
      const empty = { attempt: caller.attempt, blob: null, bytes: 0, records: 0 };
      if (!known) await this.files.add(transaction, job.id, { ...output, ...empty });
      await this.files.append(transaction, file, text);
    });
  }

  async forget(id: string): Promise<void> {
    await this.jobs.remove(id);
    this.notices.send(notices.spoolChanged(id));
  }

  /** This can take seconds, so it comes before the transaction. */
  private async readOutputs(
    caller: Credential,
    { id, header, recorded }: SpoolJobRow,
    entries: CommittedEntry[],
  ): Promise<{ entries: CommittedEntry[]; captured: CapturedOutput[] }> {
    const { bus } = this;
    async function* open(blob: string): ByteStream {
      yield* (await bus.stream(journalMessages.readBlob, caller, { job: id, blob, offset: 0 })).bytes;
    }
    const read: CommittedEntry[] = [];
    for (const { entry, ...committed } of entries.filter(({ position }) => position > recorded)) {
      // A host's steps come with their diagnostics complete.
      const step = entry.kind === 'step' && !entry.names && header.steps[entry.step - 1];
      read.push({ ...committed, entry: step ? await withOutput(entry, stepLabel(step), open) : entry });
    }
    return { entries: read, captured: await this.capture.read(header, read, open) };
  }

  /** Works on a job that has not ended. */
  private async change(
    id: string,
    work: (transaction: EntityManager, job: SpoolJobRow) => Promise<void>,
  ): Promise<void> {
    await this.database.transaction(async (transaction) => {
      const job = await this.jobs.lock(transaction, id);
      if (job && !job.ended) await work(transaction, job);
    });
    this.notices.send(notices.spoolChanged(id));
  }
}
