import { JobdeckError } from '@jobdeck/contracts';
import { AuthorizationError, type NatsConnection, type NodeConnectionOptions } from '@nats-io/transport-node';
import type { ClientNats, NatsOptions } from '@nestjs/microservices';
import { z } from 'zod';
import { withAccount } from '../account.js';
import { unavailable } from '../faults.js';
import { throughOutage } from '../lifecycle/retry.js';
import type { Settings } from '../settings.js';
import { pemFileSchema } from '../tls.js';
import { SharedInboxClient } from './shared-inbox-client.js';
import { deserializer, serializer } from './wire.js';

const START_WAIT_SECONDS = 30;

const serversSchema = z
  .string()
  .transform((text) => text.split(','))
  .pipe(z.array(z.url({ protocol: /^(?:nats|tls)$/ })));

export function natsOptions(settings: Settings): NonNullable<NatsOptions['options']> {
  const urls = settings.get('JOBDECK_NATS_URL', serversSchema).map((url) => new URL(url));
  const signIn = [...urls, ...urls.map((url) => withAccount(url, settings, 'JOBDECK_NATS_PASSWORD'))].find(
    (url) => url.username,
  );
  const connection = {
    servers: urls.map((url) => url.host),
    name: `jobdeck-${settings.service}`,
    // So that its NATS user can be kept from hearing the replies to other services.
    inboxPrefix: `_INBOX.${settings.service}`,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    noAsyncTraces: true,
    ...(signIn && { user: decodeURIComponent(signIn.username), pass: decodeURIComponent(signIn.password) }),
    ...(urls.some((url) => url.protocol === 'tls:') && {
      tls: {
        ca: settings.get('JOBDECK_NATS_CA', pemFileSchema),
        cert: settings.get('JOBDECK_NATS_CERT', pemFileSchema),
        key: settings.get('JOBDECK_NATS_KEY', pemFileSchema),
      },
    }),
  } satisfies NodeConnectionOptions;
  return { ...connection, serializer, deserializer };
}

/** The connection on which a service asks. It answers on another, which Nest's server owns. */
export class Connection {
  private constructor(
    readonly client: ClientNats,
    readonly nats: NatsConnection,
  ) {}

  static async open(settings: Settings): Promise<Connection> {
    const client = new SharedInboxClient(natsOptions(settings));
    const connect = (): Promise<unknown> =>
      client.connect().catch((error: unknown) => {
        if (error instanceof AuthorizationError) {
          throw new JobdeckError('invalid-settings', 'NATS refuses the user or the password.', {
            remedy: 'Check JOBDECK_NATS_URL and JOBDECK_NATS_PASSWORD against its users.',
          });
        }
        throw unavailable('NATS cannot be reached at JOBDECK_NATS_URL', error);
      });
    await throughOutage(connect, { seconds: START_WAIT_SECONDS });
    return new Connection(client, client.unwrap<NatsConnection>());
  }

  async onApplicationShutdown(): Promise<void> {
    await this.client.close();
  }
}
