/** Requests to z/OSMF, by way of Zowe's SDK. */
import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { ByteStream } from '@jobdeck/contracts';
import { ZosmfRestClient } from '@zowe/core-for-zowe-sdk';
import { type ISession, Session as ZoweSession } from '@zowe/imperative';
import { connectionFailure } from '../../failure.js';
import { trustedBy } from '../connection.js';
import type { ZosTarget } from '../session.js';

export interface RestRequest {
  method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  /** Below `/zosmf`, already escaped. */
  path: string;
  headers?: Record<string, string>;
  json?: object;
  body?: Buffer | ByteStream;
  /** It must not reach the host twice. */
  isOnce?: boolean;
}

export type Proof = Pick<ISession, 'type' | 'user' | 'password' | 'tokenType' | 'tokenValue'>;

/** What the SDK keeps to itself, and has no setting for. */
interface Internals {
  buildOptions(...parts: unknown[]): http.RequestOptions;
  requestHandler(response: IncomingMessage): void;
}

const ignore = (): string => '';
const NO_LOG = { trace: ignore, debug: ignore, info: ignore, warn: ignore, error: ignore };

class PlainClient extends ZosmfRestClient {
  /** Nobody reads the SDK's log, and it takes a stack trace for each line. */
  override get log(): never {
    return NO_LOG as never;
  }

  /** The scheduler limits calls across all runners, so the SDK's own queue would only hide them from their deadlines. */
  protected override get requestQueue(): never {
    return undefined as never;
  }
}

export class Rest {
  proof: Proof = { type: 'none' };
  private readonly url: URL;
  private readonly agent: http.Agent;
  /** Saves a request with a connection of its own the full handshake. */
  private tlsSession: Buffer | undefined;
  private underWay = new AbortController();

  constructor(private readonly target: ZosTarget) {
    this.url = new URL(target.settings.url);
    this.agent = this.newAgent(true);
  }

  /**
   * The response comes as a stream, since the SDK neither slows one down nor notices when one breaks off. It also sends
   * a request again when a kept connection is reset, so what must not be repeated gets a connection of its own.
   */
  async send({ method, path, headers = {}, json, body, isOnce }: RestRequest): Promise<IncomingMessage> {
    const stream = body && !Buffer.isBuffer(body) ? body : undefined;
    const agent = isOnce || stream ? this.newAgent(false) : this.agent;
    const client = new PlainClient(this.zoweSession());
    const internals = client as unknown as Internals;
    const options = internals.buildOptions.bind(client);
    const { signal } = this.underWay;
    internals.buildOptions = (...parts) => ({ ...options(...parts), agent, signal });
    let isConnected = false;
    let sourceFault: { error: unknown } | undefined;
    try {
      return await new Promise((resolve, reject) => {
        internals.requestHandler = resolve;
        const request = client.request({
          request: method,
          resource: `/zosmf${path}`,
          reqHeaders: [{ ...(json && { 'Content-Type': 'application/json' }), ...headers }],
          writeData: json ?? (stream ? undefined : body),
          requestStream:
            stream && Readable.from(paced(stream, agent, signal, (error) => (sourceFault = { error }))),
        });
        request.catch(reject);
        const socket = socketOf(agent);
        isConnected = !socket?.connecting;
        if (!isConnected) socket?.on('session', (session: Buffer) => (this.tlsSession = session));
        socket?.once(
          this.url.protocol === 'https:' ? 'secureConnect' : 'connect',
          () => (isConnected = true),
        );
      });
    } catch (error) {
      agent.destroy();
      if (sourceFault) throw sourceFault.error;
      throw connectionFailure((error as { causeErrors?: Error }).causeErrors ?? error, isConnected);
    }
  }

  interrupt(): void {
    this.underWay.abort();
    this.underWay = new AbortController();
    this.agent.destroy();
  }

  private newAgent(keepAlive: boolean): http.Agent {
    if (this.url.protocol === 'http:') return new http.Agent({ keepAlive });
    return new https.Agent({
      keepAlive,
      ca: trustedBy(this.target),
      ...(this.tlsSession && { session: this.tlsSession }),
    });
  }

  private zoweSession(): ZoweSession {
    const { protocol, hostname, port, pathname } = this.url;
    const timeout = this.target.settings.timeoutSeconds * 1000;
    return new ZoweSession({
      ...this.proof,
      protocol: protocol === 'https:' ? 'https' : 'http',
      hostname: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port || (protocol === 'https:' ? 443 : 80)),
      basePath: pathname.replace(/(?:\/zosmf)?\/?$/, ''),
      rejectUnauthorized: true,
      socketConnectTimeout: timeout,
      requestCompletionTimeout: timeout,
    });
  }
}

function socketOf(agent: http.Agent): Socket | undefined {
  return Object.values(agent.sockets).flat().at(-1);
}

/** The SDK writes a body as fast as it can read it, so the pace is set here. */
async function* paced(
  bytes: ByteStream,
  agent: http.Agent,
  signal: AbortSignal,
  onFault: (error: unknown) => void,
): ByteStream {
  try {
    for await (const chunk of bytes) {
      yield chunk;
      const socket = socketOf(agent);
      if (socket?.writableNeedDrain) await once(socket, 'drain', { signal }).catch(() => undefined);
      if (!socket || socket.destroyed) return;
    }
  } catch (error) {
    onFault(error);
    throw error;
  }
}
