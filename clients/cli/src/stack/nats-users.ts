import { userOf } from './service-accounts.js';

/** What a service needs in order to answer requests: it checks their tokens, and reports its refusals. */
const ANSWERING = ['auth.public-keys', 'auth.audit.record'];

/** The subjects below `jobdeck.` that each service may send to. */
const SENDS: Record<string, string[]> = {
  gateway: [
    'auth.>',
    'jcl.>',
    'scheduler.>',
    'catalog.>',
    'spool.>',
    'debug.>',
    'runner.toolchain',
    'runner.debug.*',
    'runner.hosts.*',
    '*.health',
    'runner.census',
  ],
  auth: [...ANSWERING, 'notice.rights', 'notice.host-credentials'],
  jcl: [...ANSWERING, 'auth.hosts.groups', 'runner.hosts.member', 'catalog.>'],
  scheduler: [
    ...ANSWERING,
    'auth.sign-in-service',
    'auth.delegate',
    'auth.delegate-all',
    'auth.groups.members',
    'auth.hosts.groups',
    'jcl.>',
    'catalog.>',
    'spool.>',
    'notice.>',
    'work',
    'work.*',
  ],
  runner: [
    // It answers a few requests, and may not write to the audit log.
    'auth.public-keys',
    'auth.sign-in-service',
    ...['claim', 'heartbeat', 'progress', 'give-up', 'pool'].map((name) => `scheduler.${name}`),
    'scheduler.turns.*',
    'auth.hosts.groups',
    'auth.sign-ins.*',
    'catalog.attempt.>',
    ...['cache.claim', 'cache.settle', 'builds.work', 'builds.report'].map((name) => `catalog.${name}`),
    'catalog.journal.read-blob',
    'spool.append',
    'debug.attempt.>',
    'gateway.debug.*',
  ],
  catalog: [
    ...ANSWERING,
    'auth.grants',
    'auth.groups.members',
    'auth.hosts.groups',
    'runner.toolchain',
    'scheduler.request',
    'notice.build.*',
  ],
  debug: [...ANSWERING, ...['submit', 'get', 'release', 'replay'].map((name) => `scheduler.${name}`)],
  spool: [...ANSWERING, 'scheduler.get', 'scheduler.describe', 'catalog.journal.read-blob', 'notice.>'],
};

export const NATS_SERVICES = Object.keys(SENDS);

const WORK_QUEUE_USERS = ['scheduler', 'runner'];
const WORK_QUEUE = [
  '$JS.API.INFO',
  ...['JOBDECK_WORK', 'JOBDECK_POOLS'].flatMap((stream) => [
    `$JS.API.STREAM.CREATE.${stream}`,
    `$JS.API.CONSUMER.*.${stream}.>`,
    `$JS.API.CONSUMER.*.*.${stream}.>`,
    `$JS.ACK.${stream}.>`,
  ]),
];

/** A service hears only what is meant for it. It may reply to any inbox, whose name it knows only by being asked. */
export function natsConfiguration(passwordOf: (service: string) => string): string {
  const users = Object.entries(SENDS).map(([service, subjects]) => ({
    user: userOf(service),
    password: passwordOf(service),
    permissions: {
      publish: [
        ...[...subjects, 'transfer.>'].map((subject) => `jobdeck.${subject}`),
        ...(WORK_QUEUE_USERS.includes(service) ? WORK_QUEUE : []),
        '_INBOX.>',
      ],
      subscribe: [
        `jobdeck.${service}.>`,
        `jobdeck.transfer.${service}.>`,
        'jobdeck.notice.>',
        `_INBOX.${service}.>`,
      ],
    },
  }));
  return JSON.stringify({ authorization: { users } }, null, 2);
}
