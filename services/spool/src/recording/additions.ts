/** Works out what a job's description, and then its journal, add to its spool. */
import type { InputOf, JobDescription, spoolMessages } from '@jobdeck/contracts';
import { SYSTEM_FILES, SystemFileWriter, type SystemLines } from '@jobdeck/feedback';
import type { Addition } from '../store/addition.js';
import { type SpoolJobRow, WHOLE_JOB } from '../store/spool.entity.js';

export type Progress = Omit<InputOf<typeof spoolMessages.record>, 'id' | 'description'>;

export function openingOf({ header, ...converted }: JobDescription): Addition {
  const writer = new SystemFileWriter(header);
  writer.open(converted);
  const file = { step: WHOLE_JOB, attempt: WHOLE_JOB, outputClass: header.messageClass, asa: true };
  return {
    job: { id: header.id, header, totals: writer.totals, attempt: 0, recorded: 0, lastStep: 0, ended: false },
    files: SYSTEM_FILES.map((ddName) => ({ ...file, ddName, blob: null, bytes: 0, records: 0 })),
    lines: writer.take(),
    diagnostics: [],
  };
}

/** Entries that the job reflects already are skipped. */
export function additionOf(before: SpoolJobRow, progress: Progress): Addition {
  const header = { ...before.header, steps: [...before.header.steps] };
  const writer = new SystemFileWriter({ ...header, class: progress.class ?? header.class }, before.totals);
  const job = {
    ...before,
    header,
    totals: writer.totals,
    attempt: Math.max(before.attempt, progress.attempt),
  };
  const [files, diagnostics]: [Addition['files'], Addition['diagnostics']] = [[], []];
  if (progress.startedAt !== null) writer.start(progress.startedAt);
  for (const { position, attempt, entry } of progress.entries) {
    if (position <= before.recorded) continue;
    const found = writer.record(entry);
    if (found.length > 0) diagnostics.push({ position, found });
    job.recorded = position;
    job.ended = entry.kind === 'end';
    if (entry.kind === 'end') break;
    job.lastStep = entry.step;
    files.push(...entry.outputs.map((output) => ({ ...output, step: entry.step, attempt })));
    if (entry.names) header.steps[entry.step - 1] = { number: entry.step, ...entry.names };
  }
  return { job, files, lines: writer.take(), diagnostics };
}

export function followedBy(first: Addition, second: Addition): Addition {
  const lines = SYSTEM_FILES.map((name) => [name, [...first.lines[name], ...second.lines[name]]]);
  return {
    job: second.job,
    files: [...first.files, ...second.files],
    lines: Object.fromEntries(lines) as SystemLines,
    diagnostics: [...first.diagnostics, ...second.diagnostics],
  };
}
