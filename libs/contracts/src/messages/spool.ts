import { z } from 'zod';
import { diagnosticSchema } from '../diagnostic.js';
import { feedbackQuerySchema } from '../feedback.js';
import { jobDescriptionSchema, spoolFileSchema } from '../job.js';
import { committedEntrySchema, outputSchema } from '../journal.js';
import { pageQuerySchema, pageSchema, rangeQuerySchema } from '../routes.js';
import { jobIdSchema, messagesOf, nothing } from './message.js';

const message = messagesOf('spool');

/** Past this much of one file, followers get the rest when the step commits. */
export const LIVE_OUTPUT_BYTES = 32 * 1024 * 1024;

/** How far a follower has read, in the text that this attempt wrote. */
const positionSchema = z.object({ attempt: z.int(), offset: z.number().min(0) });
export type SpoolPosition = z.infer<typeof positionSchema>;

export const spoolMessages = {
  list: message('list', ['user'], pageQuerySchema.extend(jobIdSchema.shape), pageSchema(spoolFileSchema)),
  /** The reply's bytes are the file's text. */
  read: message(
    'read',
    ['user'],
    jobIdSchema.extend({ name: z.string(), ...rangeQuerySchema.shape }),
    spoolFileSchema,
  ),
  /** The reply's bytes are what the file has gained. `file` is null while it may yet come to be. */
  tail: message(
    'tail',
    ['user'],
    jobIdSchema.extend({ name: z.string(), position: positionSchema.nullable() }),
    z.object({ file: spoolFileSchema.nullable(), start: positionSchema, startedOver: z.boolean() }),
  ),
  /** Those of the steps, by job id. */
  diagnostics: message(
    'diagnostics',
    ['user'],
    z.object({ ids: z.array(z.string()) }),
    z.record(z.string(), z.array(diagnosticSchema)),
  ),
  /** The reply's bytes are the job's feedback in that format. */
  feedback: message('feedback', ['user'], jobIdSchema.extend(feedbackQuerySchema.shape), nothing),

  /** The bytes are provisional output of the running step. */
  append: message(
    'append',
    ['job'],
    outputSchema
      .pick({ ddName: true, outputClass: true, asa: true })
      .extend({ step: z.int(), offset: z.number() }),
    nothing,
  ),
  /** Brings the spool up to the journal. What it has already is skipped. The answer is about these entries. */
  record: message(
    'record',
    ['scheduler'],
    jobIdSchema.extend({
      attempt: z.int(),
      /** It may have changed since the spool first heard of the job. */
      class: z.string().optional(),
      startedAt: z.iso.datetime().nullable(),
      entries: z.array(committedEntrySchema),
      /** Saves asking for it, if the spool has not heard of the job. */
      description: jobDescriptionSchema.optional(),
    }),
    z.object({ mayHaveDiagnostics: z.boolean() }),
  ),
  forget: message('forget', ['scheduler'], jobIdSchema, nothing),
};
