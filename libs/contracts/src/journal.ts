import { z } from 'zod';
import {
  attributesSchema,
  catalogEntrySchema,
  contentSchema,
  datasetChangeSchema,
  lookupSchema,
  memberEntrySchema,
} from './dataset.js';
import { diagnosticSchema } from './diagnostic.js';
import { jobOutputSchema } from './files.js';
import { endDispositionSchema } from './plan.js';
import { placementSchema } from './placement.js';

export const abendSchema = z.object({
  /** `S0C7` or `U4038`. */
  code: z.string().regex(/^(?:S[0-9A-F]{3}|U\d{4})$/),
  reason: z.int(),
});
export type Abend = z.infer<typeof abendSchema>;

export const stepOutcomeSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('completed'), returnCode: z.int() }),
  z.object({ kind: z.literal('abended'), abend: abendSchema }),
  /** `reason` is a phrase for the user. */
  z.object({ kind: z.literal('flushed'), reason: z.string() }),
  /** The step did not run, and the job ends as a JCL error. */
  z.object({ kind: z.literal('allocation-failed') }),
]);
export type StepOutcome = z.infer<typeof stepOutcomeSchema>;

export const jobOutcomeSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('completed'), returnCode: z.int() }),
  z.object({ kind: z.literal('abended'), abend: abendSchema }),
  z.object({ kind: z.enum(['jcl-error', 'security-error', 'canceled']) }),
  z.object({ kind: z.literal('system-failure'), reason: z.string() }),
]);
export type JobOutcome = z.infer<typeof jobOutcomeSchema>;

/** A data set that only this job can see: a temporary one, or a new one that is passed but not yet kept. */
export const passedDatasetSchema = z.object({
  name: z.string(),
  attributes: attributesSchema,
  content: contentSchema.nullable(),
  members: z.array(memberEntrySchema),
  /** Applies at the job's end, if a step abended and none received the data set. */
  abnormal: endDispositionSchema.nullable(),
  /** It is in the catalog, which has its content, and is listed here only for `abnormal`. */
  catalogued: z.boolean().optional(),
});
export type PassedDataset = z.infer<typeof passedDatasetSchema>;

/** A SYSOUT data set: UTF-8 text, each record ended by a line feed. */
export const outputSchema = z.object({
  ddName: z.string(),
  outputClass: z.string(),
  /** The first character of each line is ASA carriage control. */
  asa: z.boolean(),
  blob: z.string(),
  bytes: z.number(),
  records: z.number(),
});
export type Output = z.infer<typeof outputSchema>;

/** What the catalog answered a step, by question. The job's pins keep the content that these name. */
export const stepInputsSchema = z.object({
  lookUps: z.record(z.string(), lookupSchema),
  lists: z.record(z.string(), z.array(catalogEntrySchema)),
  members: z.record(z.string(), z.array(memberEntrySchema)),
});
export type StepInputs = z.infer<typeof stepInputsSchema>;

const entryBase = {
  endedAt: z.iso.datetime(),
  changes: z.array(datasetChangeSchema),
  /** Lines for JESYSMSG, without carriage control. */
  systemMessages: z.array(z.string()),
  diagnostics: z.array(diagnosticSchema),
};

/** All that one step did. Committing it is the only way in which a step takes effect. */
export const stepEntrySchema = z.object({
  ...entryBase,
  kind: z.literal('step'),
  step: z.int().positive(),
  outcome: stepOutcomeSchema,
  startedAt: z.iso.datetime(),
  cpuSeconds: z.number(),
  /** All that it had to compile or link came from the cache. */
  cached: z.boolean().optional(),
  /** Left out, it ran on the runner, and nothing had asked for another place. */
  placement: placementSchema.optional(),
  /** Of a step that the plan does not have, since a host converted the job. */
  names: z.object({ name: z.string(), procStep: z.string().nullable(), program: z.string() }).optional(),
  /** Every job-private data set that outlives the step, also those that it did not touch. */
  passed: z.array(passedDatasetSchema),
  /** For each generation group that the job has used: the numbers that `BASE(0)`, `BASE(-1)`… mean until it ends. */
  generations: z.record(z.string(), z.int()),
  outputs: z.array(outputSchema),
  /** Files for the user to fetch. */
  delivered: z.array(jobOutputSchema).optional(),
  /** UTF-8 JCL written to the internal reader. */
  submissions: z.array(z.object({ blob: z.string() })),
  /** For a replay. Only a step in which a user's program failed has them. */
  inputs: stepInputsSchema.optional(),
  /** Lines for JESMSGLG, without time and job id. */
  logMessages: z.array(z.string()),
});
export type StepEntry = z.infer<typeof stepEntrySchema>;

/** Closes the journal and frees the job's locks. A step with no entry by then did not run. */
export const endEntrySchema = z.object({ ...entryBase, kind: z.literal('end'), outcome: jobOutcomeSchema });
export type EndEntry = z.infer<typeof endEntrySchema>;

/** For a job that ends now, with no data sets to dispose of. */
export function endEntry(outcome: EndEntry['outcome'], more: Partial<EndEntry> = {}): EndEntry {
  const nothing = { changes: [], systemMessages: [], diagnostics: [] };
  return { kind: 'end', outcome, endedAt: new Date().toISOString(), ...nothing, ...more };
}

export const journalEntrySchema = z.discriminatedUnion('kind', [stepEntrySchema, endEntrySchema]);
export type JournalEntry = z.infer<typeof journalEntrySchema>;

export const committedEntrySchema = z.object({
  /** Counts a job's entries from 1. */
  position: z.int(),
  attempt: z.int(),
  entry: journalEntrySchema,
});
export type CommittedEntry = z.infer<typeof committedEntrySchema>;
