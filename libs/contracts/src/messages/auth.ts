import { z } from 'zod';
import { grantSchema } from '../access.js';
import { pageQuerySchema, pageSchema, userIdSchema } from '../routes.js';
import {
  applicationSchema,
  auditEventSchema,
  auditQuerySchema,
  auditRecordSchema,
  changeUserSchema,
  createKeySchema,
  createUserSchema,
  groupSchema,
  apiKeySchema,
  keysQuerySchema,
  meSchema,
  newKeySchema,
  newPasswordSchema,
  ruleKeySchema,
  ruleSchema,
  setApplicationSchema,
  signingKeySchema,
  ticketSchema,
  userSchema,
} from '../security-routes.js';
import { messagesOf, nothing } from './message.js';

const message = messagesOf('auth');

const tokenSchema = z.object({ token: z.string() });
const publicKeySchema = z.object({ kid: z.string(), kty: z.string(), crv: z.string(), x: z.string() });
const named = z.object({ name: userIdSchema });
const delegatedSchema = tokenSchema.extend({ revoked: z.boolean().default(false) });

/** Whatever a client can show at a door. */
const presentedSchema = z.union([
  z.object({ key: z.string() }),
  z.object({
    user: z.string(),
    /** A password, a phrase, a PassTicket or an API key. */
    password: z.string(),
    /** The door's PassTicket application, if it is not the API's. */
    application: z.string().optional(),
    /** Takes an expired password too, for a token that can only change it. */
    toChangePassword: z.boolean().optional(),
  }),
  /** A SPNEGO token, in base64. */
  z.object({ negotiate: z.string() }),
  z.object({ idToken: z.string() }),
  z.object({ remoteBuild: z.literal(true) }),
]);
export type Presented = z.infer<typeof presentedSchema>;

const signedInSchema = tokenSchema.extend({
  user: z.string().default(''),
  /** How long a door may take the same credential without asking again. */
  reuseSeconds: z.number().default(0),
  /** Kerberos's proof of the server, for the client. */
  negotiate: z.string().optional(),
});
export type SignedIn = z.infer<typeof signedInSchema>;

const delegationSchema = z.union([
  z.object({ user: z.string(), job: z.string(), attempt: z.int(), reach: z.string() }),
  z.object({ user: z.string(), internalReader: z.literal(true) }),
]);
export type Delegation = z.infer<typeof delegationSchema>;

export const authMessages = {
  signIn: message(
    'sign-in',
    'anyone',
    presentedSchema.and(z.object({ address: z.string().optional() })),
    signedInSchema,
  ),
  /** A fresh token with today's rights, if the user and their credential are still good. */
  renew: message('renew', ['user'], nothing, tokenSchema),
  signInService: message(
    'sign-in-service',
    'anyone',
    z.object({ service: z.enum(['scheduler', 'runner']), key: z.string() }),
    tokenSchema,
  ),
  publicKeys: message('public-keys', 'anyone', nothing, z.object({ keys: z.array(publicKeySchema) })),
  rotateSigningKey: message('rotate-signing-key', ['user'], nothing, signingKeySchema),
  /** A token for one attempt at a job, or for its internal reader. If its owner is revoked, the job is to be canceled. */
  delegate: message('delegate', ['scheduler'], delegationSchema, delegatedSchema),
  /** The same for the jobs of one claim, in their order. */
  delegateAll: message('delegate-all', ['scheduler'], z.array(delegationSchema), z.array(delegatedSchema)),
  me: message('me', ['user'], nothing, meSchema),
  createUser: message('create-user', ['user'], createUserSchema, userSchema),
  listUsers: message('list-users', ['user'], pageQuerySchema, pageSchema(userSchema)),
  changeUser: message('change-user', ['user'], changeUserSchema.extend({ id: userIdSchema }), userSchema),
  changePassword: message('change-password', ['password-holder'], newPasswordSchema, nothing),
  createKey: message('create-key', ['user'], createKeySchema, newKeySchema),
  listKeys: message('list-keys', ['user'], keysQuerySchema, pageSchema(apiKeySchema)),
  revokeKey: message('revoke-key', ['user'], z.object({ id: z.string() }), nothing),
  openSession: message(
    'sessions.open',
    ['user'],
    z.object({ forLink: z.boolean().optional() }),
    newKeySchema,
  ),
  closeSession: message('sessions.close', ['user'], nothing, nothing),
};

export const accessMessages = {
  /** What a user has under every pattern, the most specific first. NATS lets only the catalog ask. */
  grants: message('grants', 'anyone', z.object({ user: z.string() }), z.array(grantSchema)),
  /** The members of those of the groups that exist. NATS lets only the scheduler and the catalog ask. */
  members: message('groups.members', 'anyone', z.array(z.string()), z.array(groupSchema)),
  listRules: message('rules.list', ['user'], pageQuerySchema, pageSchema(ruleSchema)),
  setRule: message('rules.set', ['user'], ruleSchema, ruleSchema),
  removeRule: message('rules.remove', ['user'], ruleKeySchema, nothing),
  listGroups: message('groups.list', ['user'], pageQuerySchema, pageSchema(groupSchema)),
  setMember: message(
    'groups.set-member',
    ['user'],
    named.extend({ user: userIdSchema, isMember: z.boolean() }),
    nothing,
  ),
  removeGroup: message('groups.remove', ['user'], named, nothing),
  setSurrogate: message(
    'surrogates.set',
    ['user'],
    z.object({ user: userIdSchema, subject: userIdSchema, isAllowed: z.boolean() }),
    nothing,
  ),
};

export const passTicketMessages = {
  list: message('passtickets.list', ['user'], pageQuerySchema, pageSchema(applicationSchema)),
  set: message(
    'passtickets.set',
    ['user'],
    named.extend({ profile: setApplicationSchema }),
    applicationSchema,
  ),
  remove: message('passtickets.remove', ['user'], named, nothing),
  generate: message('passtickets.generate', ['user'], named.extend({ user: userIdSchema }), ticketSchema),
};

export const auditMessages = {
  /** From a service. NATS keeps runners from sending it. */
  record: message('audit.record', 'anyone', z.array(auditEventSchema), nothing),
  search: message('audit.search', ['user'], auditQuerySchema, pageSchema(auditRecordSchema)),
};
