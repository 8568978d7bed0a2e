/** A job that runs on a host from its first card to its last, and is then recorded as if it had run here. */
import { createReadStream } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type ByteStream,
  type EndEntry,
  endEntry,
  type JobOutcome,
  type JournalEntry,
  type WholeJob,
} from '@jobdeck/contracts';
import type { JobRun } from '@jobdeck/engine';
import { FeedbackReader } from '@jobdeck/feedback';
import { statementCards } from '@jobdeck/jcl';
import { encodeText } from '@jobdeck/records';
import { hostFailed, isFailure, nullIfMissing, unexpected } from '../failure.js';
import type { JobHosts } from '../job-hosts.js';
import { secondsSince } from '../waiting.js';
import { awaitEnd, type NewJob, recordOf, requireEnd, startJob } from './host-job.js';
import { jobNameOf } from './jcl.js';
import { entriesOf, type FetchedFile, SUBMITTED } from './job-entries.js';
import { outcomeOf } from './job-states.js';
import { type JobRef, type JobState, type SpoolEntry, zosSettingsOf, type ZosVisit } from './session.js';
import { hasCarriageControl, inReadingOrder, isSystemFile, linesOf, stepHintOf } from './spool.js';
import { removeLeftover } from './work-area.js';

/** How long a canceled job is given to end and to hand over its output. */
const CANCEL_SECONDS = 15;
const MOST_LOG_LINES = 20_000;
const CANCELED: JobOutcome = { kind: 'canceled' };

export async function runWholeJob(run: JobRun, job: WholeJob, hosts: JobHosts): Promise<EndEntry> {
  const journal = await run.catalog.begin();
  const ended = journal.find((entry) => entry.kind === 'end');
  if (ended) return ended;
  const work = {
    route: job.route,
    part: 'job',
    isWhole: true,
    signal: AbortSignal.any([run.cancel, run.abandon]),
  };
  const directory = await run.sandbox.createDirectory();
  let entries: JournalEntry[] = [endEntry(CANCELED)];
  try {
    const done = await hosts.visit(work, (visit: ZosVisit) =>
      new WholeRun({ run, job, hosts, visit, directory }).execute(),
    );
    if (!done.isLocal) entries = done.result;
  } catch (error) {
    if (run.abandon.aborted || !run.cancel.aborted) throw error;
  } finally {
    await run.sandbox.removeDirectory(directory);
  }
  for (const entry of entries.filter((one) => one.kind === 'end' || one.step > journal.length)) {
    run.abandon.throwIfAborted();
    await run.catalog.commit(entry);
    await run.observer.committed(entry);
  }
  return entries.at(-1) as EndEntry;
}

class WholeRun {
  private spoolBytes = 0;

  constructor(
    private readonly setting: {
      run: JobRun;
      job: WholeJob;
      hosts: JobHosts;
      visit: ZosVisit;
      directory: string;
    },
  ) {}

  async execute(): Promise<JournalEntry[]> {
    const { run, hosts, visit } = this.setting;
    const [start, startedAt] = [performance.now(), new Date().toISOString()];
    const sent = this.cards();
    // Only a cancel leaves anything to do: the job and its output are the user's.
    visit.tidyUp = () =>
      removeLeftover(visit, {
        ...visit,
        record: visit.record ?? { isWhole: true },
        wasCanceled: run.cancel.aborted,
      });
    const job = await startJob(visit, sent);
    visit.placement.hostJob = job.id;
    const state = await requireEnd(visit, job).catch((error: unknown) => {
      if (!run.cancel.aborted || run.abandon.aborted) throw error;
      return this.cancel(job);
    });
    hosts.count({ target: visit.target.name, kind: 'job', seconds: secondsSince(start) });
    if (!state) return [endEntry(CANCELED)];

    const cards = [...sent.jobCards, '//*', ...sent.body];
    const reader = new FeedbackReader({
      jcl: SUBMITTED,
      files: { find: (name) => (name === SUBMITTED ? { path: name, lines: cards } : null) },
    });
    const files: FetchedFile[] = [];
    for (const entry of inReadingOrder(await visit.call((session) => session.spoolFiles(job))))
      files.push(await this.fetch(job, entry, reader, files.length));
    const feedback = reader.finish();
    const outcome = outcomeOf(state.result) ?? outcomeOf(feedback.result);
    if (!outcome) throw unexpected(`the result of ${job.id}`, `${state.status} ${state.result ?? ''}`);
    visit.tidyUp = null;
    const lines = [
      ...Array<number>(sent.jobCards.length + 1).fill(this.setting.job.line),
      ...this.setting.job.cards.map(({ line }) => line),
    ];
    const source = { file: this.setting.job.file, lines };
    return entriesOf({
      feedback,
      outcome,
      files,
      source,
      startedAt,
      placement: visit.placement,
      store: (text) => this.store(text),
      cards,
    });
  }

  private cards(): NewJob {
    const { run, job, visit } = this.setting;
    const settings = zosSettingsOf(visit);
    const name =
      recordOf(visit).jobs.main?.name ??
      (settings.kind === 'ftp' ? jobNameOf(visit.hostUser, visit.slot) : run.job.name);
    const own = job.parameters.filter(
      (parameter) => !(job.usesTargetClass && parameter.startsWith('CLASS=')),
    );
    const unless = (keyword: string, value: string): string[] =>
      own.some((parameter) => parameter.startsWith(`${keyword}=`)) ? [] : [`${keyword}=${value}`];
    const jobCards = statementCards(name, 'JOB', [
      ...own,
      ...unless('CLASS', settings.class),
      ...unless('MSGCLASS', settings.outputClass),
    ]);
    for (const { text, line } of [{ text: jobCards.join(''), line: job.line }, ...job.cards]) {
      try {
        encodeText(text, settings.codePage);
      } catch (error) {
        throw hostFailed(
          `Line ${line} cannot go to ${visit.target.name}. ${(error as Error).message}`,
          'Replace that character.',
        );
      }
    }
    return { purpose: 'main', name, jobCards, body: job.cards.map(({ text }) => text), isWhole: true };
  }

  /** Null if the host keeps no output of it. */
  private async cancel(job: JobRef): Promise<JobState | null> {
    const { run, visit } = this.setting;
    visit.signal = AbortSignal.any([run.abandon, AbortSignal.timeout(CANCEL_SECONDS * 1000)]);
    await visit
      .call((session) => session.cancel(job))
      .catch((error: unknown) => {
        // It has just ended by itself.
        if (!isFailure(error, 'rejected')) nullIfMissing(error);
      });
    return awaitEnd(visit, job);
  }

  private async fetch(
    job: JobRef,
    entry: SpoolEntry,
    reader: FeedbackReader,
    index: number,
  ): Promise<FetchedFile> {
    const { run, visit, directory } = this.setting;
    const path = join(directory, `spool${index}`);
    const save = async (bytes: ByteStream): Promise<Omit<FetchedFile, 'blob'>> => {
      const saved = { entry, asa: false, bytes: 0, records: 0, log: [] as string[] };
      const file = await open(path, 'w');
      try {
        for await (const lines of linesOf(bytes)) {
          if (saved.records === 0) saved.asa = hasCarriageControl(entry, lines);
          const text = Buffer.from(lines.map((line) => `${saved.asa ? line || ' ' : line}\n`).join(''));
          saved.records += lines.length;
          if (this.spoolBytes + (saved.bytes += text.length) > run.limits.spoolBytes) {
            const problem = `${job.id} has ended on ${visit.target.name}, but its output is larger than ${run.limits.spoolBytes} bytes (limits.spoolBytes).`;
            throw hostFailed(problem, 'Read it there.');
          }
          if (isSystemFile(entry)) saved.log = saved.log.concat(lines).slice(0, MOST_LOG_LINES);
          await file.appendFile(text);
        }
      } finally {
        await file.close();
      }
      return saved;
    };
    const saved = await visit.call((session) => session.readSpool(job, entry, save), { streams: true });
    this.spoolBytes += saved.bytes;
    await reader.read(String(index), createReadStream(path), stepHintOf(entry));
    return { ...saved, blob: isSystemFile(entry) ? '' : await run.catalog.storeFile(path) };
  }

  private async store(text: string): Promise<string> {
    const { run, directory } = this.setting;
    const path = join(directory, 'text');
    await writeFile(path, text);
    return run.catalog.storeFile(path);
  }
}
