import {
  type ConvertedJob,
  DEFAULT_POOL,
  type Job,
  type JobDescription,
  type JobStatus,
  poolOf,
  resultOf,
  type Site,
} from '@jobdeck/contracts';
import { traceIdOf } from '@jobdeck/platform';
import { jobIdOf } from './job-id.js';
import type { JobRow } from './job.entity.js';

export function toJob(row: JobRow, site: Site): Job {
  const outcome = row.state === 'ended' ? row.outcome : null;
  return {
    id: jobIdOf(row.number),
    name: row.name,
    owner: row.owner,
    class: row.class,
    priority: row.priority,
    target: row.target,
    labels: row.labels,
    status: statusOf(row),
    ...(outcome ? resultOf(outcome) : { result: null, returnCode: null }),
    ...(outcome?.kind === 'system-failure' && { reason: outcome.reason }),
    ...(row.state === 'queued' && { waitingFor: row.waitingFor ?? freeRunnerIn(poolOf(site, row.class)) }),
    ...(row.state === 'running' && row.waitingFor && { waitingFor: row.waitingFor }),
    attempt: row.attempt,
    traceId: traceIdOf(row.traceparent),
    submittedAt: row.submittedAt.toISOString(),
    startedAt: row.startedAt?.toISOString() ?? null,
    endedAt: row.endedAt?.toISOString() ?? null,
    steps: row.steps,
    diagnostics: row.diagnostics,
  };
}

export function toDescription(row: JobRow, converted: ConvertedJob, site: Site): JobDescription {
  const { programmer, messageClass, cardsRead, listing, messages } = converted;
  const { id, name, owner, class: jobClass, steps, submittedAt } = toJob(row, site);
  const header = {
    id,
    name,
    owner,
    class: jobClass,
    steps,
    submittedAt,
    programmer,
    messageClass,
    cardsRead,
  };
  return { header, listing, messages };
}

function freeRunnerIn(pool: string): string {
  return pool === DEFAULT_POOL ? 'a free runner' : `a free runner in the pool ${pool}`;
}

/** A job that has started is `running` until it ends, also while it waits for its next attempt. */
export function statusOf({ state, startedAt }: JobRow): JobStatus {
  if (state === 'ended' || state === 'held') return state;
  return startedAt === null ? 'queued' : 'running';
}
