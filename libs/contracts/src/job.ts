import { z } from 'zod';
import { diagnosticSchema } from './diagnostic.js';
import { JobdeckError } from './errors.js';
import { jobOutputSchema } from './files.js';
import type { JobOutcome, StepOutcome } from './journal.js';
import { labelsSchema } from './labels.js';
import { placementSchema } from './placement.js';

export const jobStatusSchema = z.enum(['queued', 'held', 'running', 'ended']);
export type JobStatus = z.infer<typeof jobStatusSchema>;

export const jobStepSchema = z
  .object({
    number: z.int(),
    name: z.string(),
    procStep: z.string().nullable(),
    program: z.string(),
    result: z.string().nullable().describe('CC nnnn, ABEND Sxxx, ABEND Unnnn or FLUSH. Null until it ends.'),
    returnCode: z.int().nullable(),
    ...placementSchema.shape,
    cached: z.boolean(),
    reason: z.string().optional().describe('Why the step did not run.'),
    startedAt: z.iso.datetime().optional().describe('Given, as is `endedAt`, once the step has run.'),
    endedAt: z.iso.datetime().optional(),
    replayable: z.boolean().optional().describe('Its program failed, and its inputs were kept for a replay.'),
    outputs: z.array(jobOutputSchema).optional().describe('Files to fetch from `jobs/{id}/outputs/{name}`.'),
  })
  .meta({ id: 'JobStep' });
export type JobStep = z.infer<typeof jobStepSchema>;

export const jobSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    owner: z.string(),
    class: z.string(),
    priority: z.int(),
    target: z.string(),
    labels: labelsSchema.default({}),
    status: jobStatusSchema,
    result: z
      .string()
      .nullable()
      .describe('CC nnnn, ABEND Sxxx, ABEND Unnnn, JCL ERROR, SEC ERROR, CANCELED or SYS FAIL.'),
    returnCode: z.int().nullable(),
    reason: z.string().optional().describe('The cause of a SYS FAIL.'),
    waitingFor: z
      .string()
      .optional()
      .describe('What keeps a queued job from starting, or a running one on a host.'),
    position: z.int().optional().describe('Of a queued job in its class, from 1. Lists leave it out.'),
    attempt: z.int().describe('Rises each time that a runner takes the job.'),
    traceId: z.string(),
    submittedAt: z.iso.datetime(),
    startedAt: z.iso.datetime().nullable(),
    endedAt: z.iso.datetime().nullable(),
    steps: z.array(jobStepSchema),
    diagnostics: z.array(diagnosticSchema),
  })
  .meta({ id: 'Job' });
export type Job = z.infer<typeof jobSchema>;

/** What a job's log says of it before any step has run. */
export const jobHeaderSchema = z.object({
  id: z.string(),
  name: z.string(),
  owner: z.string(),
  class: z.string(),
  programmer: z.string(),
  messageClass: z.string(),
  cardsRead: z.int(),
  submittedAt: z.iso.datetime(),
  steps: z.array(jobStepSchema.pick({ number: true, name: true, procStep: true, program: true })),
});
export type JobHeader = z.infer<typeof jobHeaderSchema>;

/** What the spool needs to open a job's first three files. */
export const jobDescriptionSchema = z.object({
  header: jobHeaderSchema,
  listing: z.array(z.string()),
  messages: z.array(z.string()),
});
export type JobDescription = z.infer<typeof jobDescriptionSchema>;

export const spoolFileSchema = z
  .object({
    id: z.string().describe('JESMSGLG, JESJCL, JESYSMSG, or the step number and DD name: 3.SYSOUT.'),
    ddName: z.string(),
    stepNumber: z.int().nullable(),
    step: z.string().nullable(),
    procStep: z.string().nullable(),
    outputClass: z.string(),
    asa: z.boolean().describe('The first character of each line is carriage control.'),
    bytes: z.number(),
    records: z.number(),
    complete: z.boolean().describe('False while more may be written.'),
  })
  .meta({ id: 'SpoolFile' });
export type SpoolFile = z.infer<typeof spoolFileSchema>;

/** An outcome in z/OSMF's words. */
export function resultOf(outcome: StepOutcome | JobOutcome): { result: string; returnCode: number | null } {
  switch (outcome.kind) {
    case 'completed':
      return { result: `CC ${String(outcome.returnCode).padStart(4, '0')}`, returnCode: outcome.returnCode };
    case 'abended':
      return { result: `ABEND ${outcome.abend.code}`, returnCode: null };
    default:
      return { result: RESULT_WORDS[outcome.kind], returnCode: null };
  }
}

const RESULT_WORDS = {
  flushed: 'FLUSH',
  'allocation-failed': 'FLUSH',
  'jcl-error': 'JCL ERROR',
  'security-error': 'SEC ERROR',
  canceled: 'CANCELED',
  'system-failure': 'SYS FAIL',
} as const;

/** The same words for a job that is absent and one that is another user's, so that ids reveal nothing. */
export function noSuchJob(id: string): JobdeckError {
  return new JobdeckError('not-found', `There is no job ${id} that you may see.`, {
    remedy: 'Check the id with `jobdeck jobs`. A job that was purged, or outlived its retention, is gone.',
  });
}
