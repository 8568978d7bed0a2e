/** Makes a journal of what a host says about a job. */
import {
  type Diagnostic,
  endEntry,
  type Feedback,
  type JobOutcome,
  type JobStep,
  type JournalEntry,
  type Output,
  type Place,
  type Placement,
  type StepEntry,
  stepLabel,
  type StepOutcome,
} from '@jobdeck/contracts';
import { outputId } from '@jobdeck/feedback';
import { placementLine } from '../placement.js';
import { outcomeOf } from './job-states.js';
import type { SpoolEntry } from './session.js';
import { isSystemFile } from './spool.js';

/** What the readers call the text that was sent. Jobdeck's own listings use the same word. */
export const SUBMITTED = 'JCL';

export interface FetchedFile extends Pick<Output, 'asa' | 'blob' | 'bytes' | 'records'> {
  entry: SpoolEntry;
  /** The lines of a system file. */
  log: string[];
}

interface Account {
  /** Its spool files are named by their place in `files`. */
  feedback: Feedback;
  outcome: JobOutcome;
  files: FetchedFile[];
  cards: string[];
  /** The user's file, and its line for each card. */
  source: { file: string | null; lines: number[] };
  startedAt: string;
  placement: Placement;
  store(text: string): Promise<string>;
}

export async function entriesOf(account: Account): Promise<JournalEntry[]> {
  const { feedback, files, placement } = account;
  const hasOutput = files.some(({ entry }) => !isSystemFile(entry));
  // A job whose MSGLEVEL hides its steps still has output to keep.
  const steps = feedback.steps.length === 0 && hasOutput ? [unnamedStep(account)] : feedback.steps;
  const entries = steps.map((step) => stepEntry(step, account));
  const spoolIds = files.map(({ entry, asa, blob, bytes, records }) => {
    const owner = isSystemFile(entry) ? undefined : ownerOf(entry, entries);
    if (!owner) return null;
    const taken = owner.outputs.some(({ ddName }) => ddName === entry.ddName);
    const ddName = taken ? `${entry.ddName}#${entry.id}` : entry.ddName;
    owner.outputs.push({ asa, blob, bytes, records, ddName, outputClass: entry.outputClass });
    return outputId(owner.step, ddName);
  });

  const linesOf = (wanted: (file: FetchedFile) => boolean): string[] =>
    files.filter(wanted).flatMap(({ asa, log }) => (asa ? log.map((line) => line.slice(1)) : log));
  const [first] = entries;
  const end = endEntry(account.outcome, {
    systemMessages: [
      placementLine(placement),
      ...linesOf(({ entry }) => !first || entry.ddName === 'JESYSMSG'),
    ],
  });
  if (first) {
    first.logMessages.push(placementLine(placement));
    for (const [ddName, lines] of [
      ['HOSTJCL', account.cards],
      ['HOSTLOG', linesOf(() => true)],
    ] as const) {
      const text = lines.map((line) => `${line}\n`).join('');
      const size = { bytes: Buffer.byteLength(text), records: lines.length };
      first.outputs.push({ ddName, outputClass: 'A', asa: false, blob: await account.store(text), ...size });
    }
  }
  for (const { spool, ...found } of feedback.diagnostics) {
    const file = spool && spoolIds[Number(spool.file)];
    const diagnostic = { ...onUsersLines(found, account), ...(file && { spool: { ...spool, file } }) };
    (entries[steps.findIndex((step) => stepLabel(step) === found.step)] ?? end).diagnostics.push(diagnostic);
  }
  return [...entries, end];
}

function stepEntry(
  { number, name, procStep, program, result, reason }: JobStep,
  { startedAt, placement }: Account,
): StepEntry {
  const ended = outcomeOf(result);
  const outcome: StepOutcome =
    ended?.kind === 'completed' || ended?.kind === 'abended'
      ? ended
      : { kind: 'flushed', reason: reason ?? 'the host does not say how it ended' };
  return {
    ...endEntry({ kind: 'canceled' }),
    kind: 'step',
    step: number,
    names: { name, procStep, program },
    placement,
    outcome,
    startedAt,
    cpuSeconds: 0,
    passed: [],
    generations: {},
    outputs: [],
    submissions: [],
    logMessages: [],
  };
}

function unnamedStep({ feedback, placement }: Account): JobStep {
  const names = { number: 1, name: '', procStep: null, program: '' };
  return { ...names, result: feedback.result, returnCode: null, target: placement.target, cached: false };
}

/** Steps may share a name, and hosts differ in which of the two names they give first. */
function ownerOf({ step, procStep, ddName }: SpoolEntry, entries: StepEntry[]): StepEntry | undefined {
  const key = (...names: (string | null | undefined)[]): string => names.filter(Boolean).sort().join();
  const ran = entries.filter(({ outcome }) => outcome.kind !== 'flushed');
  const named = ran.filter(({ names }) => key(names?.name, names?.procStep) === key(step, procStep));
  const alike =
    named.length > 0 ? named : ran.filter(({ names }) => [names?.name, names?.procStep].includes(step));
  return (
    alike.find(({ outputs }) => outputs.every((output) => output.ddName !== ddName)) ??
    alike.at(-1) ??
    ran.at(-1) ??
    entries.at(-1)
  );
}

function onUsersLines(diagnostic: Diagnostic, { source }: Account): Diagnostic {
  const own = <Where extends Place>(place: Where): Where =>
    place.file === SUBMITTED
      ? { ...place, file: source.file, line: source.lines[(place.line ?? 0) - 1] ?? null }
      : place;
  const { includeChain } = diagnostic;
  return { ...own(diagnostic), ...(includeChain && { includeChain: includeChain.map(own) }) };
}
