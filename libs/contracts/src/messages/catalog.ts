import { z } from 'zod';
import {
  catalogEntrySchema,
  generationGroupSchema,
  lockConflictSchema,
  lockSchema,
  lookupSchema,
  memberEntrySchema,
} from '../dataset.js';
import { hashListSchema, storedFilesSchema } from '../files.js';
import {
  committedEntrySchema,
  endEntrySchema,
  journalEntrySchema,
  stepEntrySchema,
  stepInputsSchema,
} from '../journal.js';
import { groupUseSchema } from '../quotas.js';
import { reachSchema } from '../reach.js';
import {
  copyDatasetSchema,
  createDatasetSchema,
  datasetSchema,
  datasetsQuerySchema,
  downloadQuerySchema,
  fieldsQuerySchema,
  memberSchema,
  membersQuerySchema,
  pageSchema,
  renameDatasetSchema,
  roleSchema,
  uploadQuerySchema,
  uploadResultSchema,
} from '../routes.js';
import { jobIdSchema, messagesOf, nothing } from './message.js';

const message = messagesOf('catalog');

/** `A.B` or `A.B(MEMBER)`, as the user typed it. */
const named = { name: z.string() };
const warningsSchema = z.object({ warnings: z.array(z.string()) });
const blobSchema = z.object({ blob: z.string() });

const lockRequestSchema = z.object({
  job: z.string(),
  owner: z.object({ user: z.string(), role: roleSchema }),
  locks: z.array(lockSchema),
});
export type LockRequest = z.infer<typeof lockRequestSchema>;

/** Data sets, as users reach them. */
export const datasetMessages = {
  list: message('datasets.list', ['user'], datasetsQuerySchema, pageSchema(datasetSchema)),
  /** The bytes of each group that has a quota of storage. */
  quotas: message('quotas', ['user'], nothing, z.array(groupUseSchema)),
  get: message('datasets.get', ['user'], z.object(named), datasetSchema),
  members: message('datasets.members', ['user'], membersQuerySchema.extend(named), pageSchema(memberSchema)),
  create: message('datasets.create', ['user'], createDatasetSchema, datasetSchema),
  remove: message('datasets.remove', ['user'], z.object(named), nothing),
  /** Removes a library, unless it has a member at that moment. */
  removeEmpty: message('datasets.remove-empty', ['user'], z.object(named), nothing),
  rename: message('datasets.rename', ['user'], renameDatasetSchema.extend(named), datasetSchema),
  copy: message('datasets.copy', ['user'], copyDatasetSchema.extend(named), uploadResultSchema),
  /**
   * The bytes are parts: an optional `copybook`, then one `data`, or one for each member.
   * With `ifVersion`, the content must be there and have one of those versions; `*` is any.
   */
  upload: message(
    'datasets.upload',
    ['user'],
    uploadQuerySchema.extend({ ...named, ifVersion: z.array(z.string()).optional() }),
    uploadResultSchema,
  ),
  download: message(
    'datasets.download',
    ['user', 'internal-reader'],
    downloadQuerySchema.extend(named),
    warningsSchema.extend({ version: z.string().optional() }),
  ),
  /** The request's bytes are a copybook, if any. */
  fields: message('datasets.fields', ['user'], fieldsQuerySchema.extend(named), warningsSchema),
  /** The first bytes as they are stored, with no error if there are none. `most.code` is for opaque content. */
  peek: message(
    'datasets.peek',
    ['user', 'internal-reader'],
    z.object({
      name: z.string(),
      member: z.string().nullable(),
      generation: z.int().nullable(),
      most: z.object({ text: z.int().min(0), code: z.int().min(0) }),
    }),
    z.union([
      z.object({ status: z.enum(['absent', 'unknown']) }),
      z.object({
        status: z.literal('found'),
        isWhole: z.boolean(),
        format: z.object({ recfm: z.string(), lrecl: z.int() }),
        encoding: z.string(),
      }),
    ]),
  ),
  /** Says whether a name is there, with no error if it is not. */
  probe: message(
    'datasets.probe',
    ['user', 'internal-reader'],
    z.object({ name: z.string(), member: z.string().nullable() }),
    z.object({
      status: z.enum(['found', 'no-member', 'no-dataset', 'denied']),
      /** Why it is denied. */
      reason: z.string().optional(),
      generations: z.int().optional(),
      rules: generationGroupSchema.optional(),
    }),
  ),
};

/** Files that a user has sent for their own jobs to read. */
export const fileMessages = {
  /** The bytes are parts. */
  store: message('files.store', ['user'], nothing, storedFilesSchema),
  /** Those that the caller has not sent. The others are kept anew. */
  missing: message('files.missing', ['user'], hashListSchema, hashListSchema),
  read: message('files.read', ['user'], blobSchema, nothing),
};

/** The engine's `JobCatalog`, for the attempt that the token names. */
export const attemptMessages = {
  /** What the failed step that the plan replays was given, and the entry of the step before it. */
  replay: message(
    'attempt.replay',
    ['job'],
    z.object({ job: z.string(), step: z.int() }),
    z.object({ inputs: stepInputsSchema, before: stepEntrySchema.nullable() }),
  ),
  begin: message('attempt.begin', ['job'], reachSchema, z.array(journalEntrySchema)),
  lookUp: message('attempt.look-up', ['job'], z.array(z.string()), z.array(lookupSchema)),
  list: message('attempt.list', ['job'], z.object({ pattern: z.string() }), z.array(catalogEntrySchema)),
  members: message(
    'attempt.members',
    ['job'],
    z.object({ library: z.string(), names: z.array(z.string()).optional() }),
    z.array(memberEntrySchema),
  ),
  writeBlob: message('attempt.write-blob', ['job'], nothing, blobSchema),
  lock: message('attempt.lock', ['job'], lockSchema, lockConflictSchema.nullable()),
  commit: message('attempt.commit', ['job'], journalEntrySchema, nothing),
};

export const journalMessages = {
  /** Gives all its locks to the first job that can have them without overtaking one that waits. */
  acquire: message(
    'journal.acquire',
    ['scheduler'],
    z.array(lockRequestSchema),
    z.object({
      granted: z.string().nullable(),
      waiting: z.array(lockConflictSchema.extend({ job: z.string(), holderWaits: z.boolean() })),
    }),
  ),
  /** Names the last grant of locks to a job that no attempt has begun, if there was one. */
  grant: message('journal.grant', ['scheduler'], jobIdSchema, z.object({ grant: z.string().nullable() })),
  /** Takes back that grant. A request that comes late, after another grant or an attempt's start, does nothing. */
  unlock: message('journal.unlock', ['scheduler'], jobIdSchema.extend({ grant: z.string() }), nothing),
  /** The entries after the first `after`. */
  read: message(
    'journal.read',
    ['scheduler'],
    jobIdSchema.extend({ after: z.int() }),
    z.array(committedEntrySchema),
  ),
  /** Keeps an attempt from beginning, unless it has. */
  forestall: message(
    'journal.forestall',
    ['scheduler'],
    jobIdSchema.extend({ owner: z.string(), attempt: z.int() }),
    z.object({ hasBegun: z.boolean() }),
  ),
  /** Ends the journal of a job that no runner will end, unless it has ended. */
  close: message(
    'journal.close',
    ['scheduler'],
    jobIdSchema.extend({ owner: z.string(), entry: endEntrySchema }),
    nothing,
  ),
  forget: message('journal.forget', ['scheduler'], jobIdSchema, nothing),
  /** A blob that the job read or wrote, or a sent file that its plan names, from `offset` on. */
  readBlob: message(
    'journal.read-blob',
    ['user', 'job', 'scheduler'],
    blobSchema.extend({ job: z.string(), offset: z.number().min(0) }),
    nothing,
  ),
};
