import { type ByteStream, type Feedback, JobdeckError, resultOf } from '@jobdeck/contracts';
import { FeedbackReader, SYSTEM_FILES } from '@jobdeck/feedback';
import { decodeTextStream } from '@jobdeck/records';
import { hostFailed } from '../failure.js';
import { outcomeOf } from './job-states.js';
import type { JobRef, SpoolEntry, ZosSession, ZosVisit } from './session.js';

/** What one step gets back is held in memory, as a compile on a runner holds it. */
export const MOST_HELD_BYTES = 256 * 1024 ** 2;
const END_OF_FILE = /^ ?!! END OF JES SPOOL FILE !!$/;

export function isSystemFile({ ddName }: Pick<SpoolEntry, 'ddName'>): boolean {
  return SYSTEM_FILES.some((name) => name === ddName);
}

/** In batches, and without what could drive a terminal. */
export async function* linesOf(bytes: ByteStream): AsyncIterable<string[]> {
  for await (const lines of markedLinesOf(bytes)) yield lines.filter((line) => !END_OF_FILE.test(line));
}

async function* markedLinesOf(bytes: ByteStream): AsyncIterable<string[]> {
  const cleaned = (lines: string[]): string[] =>
    lines.map((line) => line.trimEnd().replace(/(?!\t)\p{Cc}/gu, ' '));
  let rest = '';
  for await (const text of decodeTextStream(bytes)) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    yield cleaned(lines);
  }
  if (rest) yield cleaned([rest]);
}

export async function* held(bytes: ByteStream, what: string): ByteStream {
  let length = 0;
  for await (const chunk of bytes) {
    if ((length += chunk.length) > MOST_HELD_BYTES)
      throw hostFailed(
        `${what} is larger than 256 MiB, the most that a step gets from a host.`,
        'Run the whole job there, with --target.',
      );
    yield chunk;
  }
}

export function spoolLines(visit: ZosVisit, job: JobRef, file: SpoolEntry): Promise<string[]> {
  const collect = async (bytes: ByteStream): Promise<string[]> => {
    const batches: string[][] = [];
    for await (const batch of linesOf(held(bytes, file.ddName))) batches.push(batch);
    return batches.flat();
  };
  return visit.call((session) => session.readSpool(job, file, collect), { streams: true });
}

/** The lines of each of a job's `count` files, from one transfer. Null where they must be read one by one. */
export async function wholeSpool(visit: ZosVisit, job: JobRef, count: number): Promise<string[][] | null> {
  const read = async (session: ZosSession): Promise<string[][] | null> =>
    session.readWholeSpool?.(job, (bytes) => splitSpool(held(bytes, `The output of ${job.id}`), count)) ??
    null;
  return visit.call(read, { streams: true });
}

/** Null unless the marks give just `count` files: a listing may quote the mark, and a host may leave a file out. */
export async function splitSpool(bytes: ByteStream, count: number): Promise<string[][] | null> {
  const files: string[][] = [[]];
  for await (const lines of markedLinesOf(bytes)) {
    for (const line of lines) {
      if (END_OF_FILE.test(line)) files.push([]);
      else files.at(-1)?.push(line);
    }
  }
  const rest = files.pop();
  return files.length === count && !rest?.some(Boolean) ? files : null;
}

/** FTP does not say. Numbers in the first column are taken for data unless a line also starts with a blank. */
export function hasCarriageControl({ hasAsa }: SpoolEntry, lines: string[]): boolean {
  return (
    hasAsa ??
    (lines.every((line) => /^(?:[ 01+-]|$)/.test(line)) &&
      lines.some((line) => /^(?: |[01][A-Z])/.test(line)))
  );
}

/** The job's own files come first, since they say which steps there are. */
export function inReadingOrder(files: SpoolEntry[]): SpoolEntry[] {
  return [...files.filter(isSystemFile), ...files.filter((file) => !isSystemFile(file))];
}

export function stepHintOf(file: SpoolEntry): { name: string; procStep: string | null } | null {
  return isSystemFile(file) || file.step === null ? null : { name: file.step, procStep: file.procStep };
}

export async function readFeedback(visit: ZosVisit, id: string): Promise<Feedback> {
  const target = visit.target.name;
  const [job] = await visit.call((session) => session.jobs({ id }));
  if (!job) {
    throw new JobdeckError('not-found', `${target} has no job ${id} that ${visit.hostUser} may see.`, {
      remedy: 'Check the id. A job that was purged is gone.',
    });
  }
  const reader = new FeedbackReader();
  for (const file of inReadingOrder(await visit.call((session) => session.spoolFiles(job)))) {
    const name = [...(isSystemFile(file) ? [] : [file.step, file.procStep]), file.ddName]
      .filter(Boolean)
      .join('.');
    const read = (bytes: ByteStream): Promise<boolean> => reader.read(name, bytes, stepHintOf(file));
    await visit.once((session) => session.readSpool(job, file, read), { streams: true });
  }
  const { steps, result, diagnostics } = reader.finish();
  const outcome = outcomeOf(job.result);
  return {
    id: job.id,
    name: job.name,
    result: outcome ? resultOf(outcome).result : result,
    steps: steps.map((step) => ({ ...step, target })),
    diagnostics,
  };
}
