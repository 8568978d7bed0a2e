import { randomBytes } from 'node:crypto';
import type { ConvertedJob, Diagnostic, JobOutcome, Person } from '@jobdeck/contracts';
import { pendingSteps } from '@jobdeck/feedback';
import { currentTraceparent } from '@jobdeck/platform';
import type { JobMarks, JobRow } from '../jobs/job.entity.js';

/** The row of a job just submitted. One that will not run starts out `closing`. */
export function newJob(submitter: Person, job: ConvertedJob, marks: JobMarks): Omit<JobRow, 'number'> {
  const now = new Date();
  const asked = [submitter, ...(submitter.surrogateOf ?? [])].find(
    ({ user }) => user === (job.user ?? submitter.user),
  );
  const owner = asked ?? submitter;
  const violation = asked ? unreadableLibrary(job) : noSurrogate(submitter, job);
  const outcome: JobOutcome | null = violation ? { kind: 'security-error' } : outcomeWithoutRunning(job);
  return {
    name: job.name,
    owner: owner.user,
    ownerRole: owner.role,
    class: job.class,
    priority: job.priority,
    target: job.plan?.hosts?.target ?? 'local',
    labels: marks.labels,
    callbacks: marks.callbacks,
    state: outcome ? 'closing' : job.typrun === 'HOLD' ? 'held' : 'queued',
    locks: job.locks,
    steps: pendingSteps(job.plan?.steps ?? []),
    diagnostics: violation ? [...job.diagnostics, violation] : job.diagnostics,
    spoolHasDiagnostics: false,
    outcome,
    waitingFor: null,
    attempt: 0,
    lostAttempts: 0,
    leaseUntil: null,
    cancelRequested: false,
    recorded: 0,
    traceparent: currentTraceparent() ?? untracedParent(),
    submittedAt: now,
    queuedAt: now,
    startedAt: null,
    endedAt: null,
  };
}

function outcomeWithoutRunning(job: ConvertedJob): JobOutcome | null {
  if (job.typrun === 'DELETE') return { kind: 'canceled' };
  if (job.plan === null) return { kind: 'jcl-error' };
  return job.typrun === 'SCAN' ? { kind: 'completed', returnCode: 0 } : null;
}

function noSurrogate({ user }: Person, job: ConvertedJob): Diagnostic {
  return onJobStatement(job, {
    id: 'JDK9003E',
    message: `The JOB statement asks to run as ${job.user}, but no surrogate rule for ${job.user} names ${user}.`,
    remedy: `Remove USER=, or ask an administrator for the right: jobdeck surrogate add ${job.user} ${user}`,
  });
}

function unreadableLibrary(job: ConvertedJob): Diagnostic | null {
  if (job.refusal === undefined) return null;
  return onJobStatement(job, {
    id: 'JDK9020E',
    message: `The job's JCLLIB was refused: ${job.refusal}.`,
    remedy: 'Its owner or an administrator can allow it with `jobdeck rule add`.',
  });
}

function onJobStatement(
  job: ConvertedJob,
  wording: Pick<Diagnostic, 'id' | 'message' | 'remedy'>,
): Diagnostic {
  return {
    ...wording,
    severity: 'error',
    file: job.origin.file,
    line: job.origin.line,
    sourceLine: job.origin.text,
    column: null,
    step: null,
  };
}

/** With tracing switched off a job still has an id by which its log lines can be found. */
function untracedParent(): string {
  return `00-${randomBytes(16).toString('hex')}-${randomBytes(8).toString('hex')}-00`;
}
