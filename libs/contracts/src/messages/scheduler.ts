import { z } from 'zod';
import { jobSourcesSchema } from '../files.js';
import { jobDescriptionSchema, jobSchema } from '../job.js';
import { classLoadSchema } from '../load.js';
import { planSchema } from '../plan.js';
import { poolStatusSchema } from '../pools.js';
import { groupUseSchema } from '../quotas.js';
import { reachSchema } from '../reach.js';
import { jobRequestSchema, remoteBuildViewSchema } from '../requests.js';
import { changeJobSchema, jobsQuerySchema, marksSchema, pageSchema, submitQuerySchema } from '../routes.js';
import { webhookDeliverySchema } from '../webhooks.js';
import { jobIdSchema, messagesOf, nothing } from './message.js';

const message = messagesOf('scheduler');

export const assignmentSchema = z.object({
  job: z.object({ id: z.string(), name: z.string(), owner: z.string() }),
  attempt: z.int(),
  plan: planSchema,
  /** For the catalog, which checks it against the token. */
  reach: reachSchema,
  /** Speaks for this attempt. Each heartbeat brings a fresh one. */
  token: z.string(),
  traceparent: z.string(),
  leaseSeconds: z.number(),
  cancel: z.boolean(),
  /** The job's class has the network. */
  network: z.boolean().optional(),
});
export type Assignment = z.infer<typeof assignmentSchema>;

const giveUpSchema = z.object({
  fault: z.string().nullable(),
  /** No step was under way, so none will run twice. */
  isBetweenSteps: z.boolean().optional(),
  /** The step ran out of disk, which had room again without it. That counts as a lost attempt. */
  filledDisk: z.boolean().optional(),
});
export type GiveUp = z.infer<typeof giveUpSchema>;

/** A job from the scheduler has the diagnostics of its JCL. Those of its steps are the spool's. */
export const schedulerMessages = {
  /** The bytes are the JCL. */
  submit: message(
    'submit',
    ['user'],
    z.object({
      source: submitQuerySchema,
      idempotencyKey: z.string().nullable(),
      marks: marksSchema.optional(),
      coverage: z.boolean().optional(),
      /** It must be one job, which is held. */
      forDebugger: z.boolean().optional(),
    }),
    z.object({ job: jobSchema, otherJobs: z.array(z.string()), repeated: z.boolean() }),
  ),
  request: message(
    'request',
    ['user'],
    z.object({
      source: jobRequestSchema,
      idempotencyKey: z.string().nullable(),
      marks: marksSchema.optional(),
    }),
    z.object({ job: jobSchema, repeated: z.boolean(), remoteBuild: remoteBuildViewSchema.optional() }),
  ),
  get: message('get', ['user'], jobIdSchema, jobSchema),
  /** The same, and whether the spool need be asked for more diagnostics. */
  view: message(
    'view',
    ['user'],
    jobIdSchema,
    z.object({ job: jobSchema, spoolHasDiagnostics: z.boolean() }),
  ),
  list: message('list', ['user'], jobsQuerySchema, pageSchema(jobSchema)),
  queues: message('queues', ['user'], nothing, z.array(classLoadSchema)),
  /** The reply's bytes are the job's JCL. */
  source: message('source', ['user'], jobIdSchema, nothing),
  sources: message('sources', ['user'], jobIdSchema, jobSourcesSchema),
  cancel: message('cancel', ['user'], jobIdSchema, jobSchema),
  hold: message('hold', ['user'], jobIdSchema, jobSchema),
  release: message('release', ['user'], jobIdSchema, jobSchema),
  change: message('change', ['user'], changeJobSchema.extend(jobIdSchema.shape), jobSchema),
  restart: message('restart', ['user'], jobIdSchema.extend({ from: z.string() }), jobSchema),
  /** A held job that runs the failed step of this one again. */
  replay: message('replay', ['user'], jobIdSchema, jobSchema),
  purge: message('purge', ['user'], jobIdSchema, nothing),
  deliveries: message('webhooks.list', ['user'], jobIdSchema, z.array(webhookDeliverySchema)),
  redeliver: message('webhooks.retry', ['user'], jobIdSchema, z.array(webhookDeliverySchema)),
  pools: message('pools', ['user'], nothing, z.array(poolStatusSchema)),
  /** The running jobs of each group that has a quota of them. */
  quotas: message('quotas', ['user'], nothing, z.array(groupUseSchema)),
  describe: message('describe', ['user', 'job', 'scheduler'], jobIdSchema, jobDescriptionSchema),

  /**
   * A runner asks for the next job that can start. Behind a long line it may get one for each of its free `slots`,
   * and then asks again without a ticket.
   */
  claim: message(
    'claim',
    ['runner'],
    z.object({ pools: z.array(z.string()), slots: z.int().min(1), hasTicket: z.boolean() }),
    z.object({ assignments: z.array(assignmentSchema), isLineLong: z.boolean() }),
  ),
  heartbeat: message('heartbeat', ['job'], nothing, z.object({ token: z.string(), cancel: z.boolean() })),
  /** Moves the job from its class to the debugger's pool, or back. */
  pool: message('pool', ['job'], z.object({ isPooled: z.boolean() }), nothing),
  /** The journal has grown. */
  progress: message('progress', ['job'], nothing, nothing),
  /** The attempt stops. With no `fault` the job is queued again; with one it ends as SYS FAIL. */
  giveUp: message('give-up', ['job'], giveUpSchema, nothing),
};
