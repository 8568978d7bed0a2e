import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ByteStream } from '@jobdeck/contracts';
import { type Msg, RequestError } from '@nats-io/transport-node';
import { Injectable } from '@nestjs/common';
import { toFault, unavailable } from '../faults.js';
import { Drain } from '../lifecycle/drain.js';
import { Settings } from '../settings.js';
import { ByteReader } from '../streams/byte-reader.js';
import { streamOf } from '../streams/bytes.js';
import { framed, readFrame } from '../streams/parts.js';
import { Log } from '../telemetry/log.js';
import { Connection } from './connection.js';
import { pulseMsOf, Silence } from './silence.js';
import { errorOf, faultOf, faultSchema, type Packet } from './wire.js';

/** Half of NATS's default limit on a message. */
const CHUNK_BYTES = 512 * 1024;
const PULL_TIMEOUT_MS = 120_000;
/** Long, because the reader at the far end may be a person with a pager. */
const OFFER_IDLE_MS = 600_000;

/** In a cluster, an offer can arrive before its subscription has reached our server. */
const PAUSES_FOR_SUBSCRIPTION_MS = [5, 25, 100, 400];

/** The first byte of a pull, and of its answer. A pull goes on with the milliseconds after which to answer `notYet`. */
const Pull = { next: 1, stop: 2 } as const;
const Answer = { more: 1, last: 2, fault: 3, notYet: 4 } as const;

type Chunk = [kind: number, bytes: Uint8Array];

export interface Offer {
  packet: Packet;
  withdraw(): void;
}

/** Hears of each chunk as it is asked for and as it is sent, so that a deadline can follow progress. */
export type ProgressListener = (state: 'asked' | 'sent') => void;

/**
 * Carries a JSON value and bytes of any length over NATS. The first chunk goes with the message, which
 * for most is all of it. The receiver pulls the others one by one, so neither side holds more than a few.
 */
@Injectable()
export class Transfers {
  private readonly pulseMs: number;

  constructor(
    private readonly connection: Connection,
    private readonly drain: Drain,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.pulseMs = pulseMsOf(settings);
  }

  async offer(value: unknown, bytes: ByteStream | undefined, onProgress?: ProgressListener): Promise<Offer> {
    const frame = Buffer.concat(framed(Buffer.from(JSON.stringify(value))));
    // Most messages are a small value alone, and need no stream.
    if (!bytes && frame.length < CHUNK_BYTES) return whole(frame);
    const reader = new ByteReader(after(frame, bytes));
    const head = await reader.read(CHUNK_BYTES);
    if (head.length < CHUNK_BYTES) return whole(head);

    const rest = `jobdeck.transfer.${this.settings.service}.${randomUUID()}`;
    const leave = this.drain.enter();
    let next: Promise<Chunk> | undefined;
    const withdraw = (): void => {
      leave();
      clearTimeout(idle);
      subscription.unsubscribe();
      reader.close().catch((error: unknown) => this.log.error('Could not close a stream', error));
    };
    const answer = async (pull: Msg): Promise<void> => {
      if (pull.data[0] === Pull.stop) return withdraw();
      idle.refresh();
      onProgress?.('asked');
      const ready = await inTimeFor(pull, (next ??= this.nextAnswer(reader)));
      if (!ready) return void pull.respond(Uint8Array.of(Answer.notYet));
      const [kind, chunk] = ready;
      next = undefined;
      onProgress?.('sent');
      pull.respond(Buffer.concat([Uint8Array.of(kind), chunk]));
      if (kind !== Answer.more) withdraw();
    };
    const idle = setTimeout(withdraw, OFFER_IDLE_MS).unref();
    const subscription = this.connection.nats.subscribe(rest, {
      callback: (error, pull) => (error ? withdraw() : void answer(pull).catch(withdraw)),
    });
    // A reply leaves by another connection, and must not get there before the subscription.
    await this.connection.nats.flush().catch((error: unknown) => {
      withdraw();
      throw unavailable('NATS cannot be reached', error);
    });
    return { packet: { head, rest }, withdraw };
  }

  async receive(packet: Packet): Promise<{ value: unknown; bytes: ByteStream }> {
    const head = Buffer.from(packet.head.buffer, packet.head.byteOffset, packet.head.length);
    if (packet.rest === null && head.readUInt32BE() === head.length - 4)
      return { value: JSON.parse(head.toString('utf8', 4)), bytes: streamOf() };
    const reader = new ByteReader(this.chunksOf(packet));
    const value: unknown = JSON.parse((await readFrame(reader)).toString());
    return { value, bytes: reader.rest() };
  }

  private async nextAnswer(reader: ByteReader): Promise<Chunk> {
    try {
      const chunk = await reader.read(CHUNK_BYTES);
      return [chunk.length < CHUNK_BYTES ? Answer.last : Answer.more, chunk];
    } catch (error) {
      const fault = faultOf(toFault(error, this.settings.service, this.log));
      return [Answer.fault, Buffer.from(JSON.stringify(fault))];
    }
  }

  private async *chunksOf({ head, rest }: Packet): ByteStream {
    if (rest === null) {
      yield head;
      return;
    }
    let [chunk, more] = [head, true];
    try {
      while (more) {
        // The next chunk is on its way while this one is used.
        const next = this.pull(rest);
        next.catch(() => undefined);
        yield chunk;
        [chunk, more] = await next;
      }
      yield chunk;
    } finally {
      const { nats } = this.connection;
      if (more && !nats.isClosed()) nats.publish(rest, Uint8Array.of(Pull.stop));
    }
  }

  private async pull(subject: string): Promise<[Uint8Array, boolean]> {
    const deadline = Date.now() + PULL_TIMEOUT_MS;
    let data = await this.ask(subject);
    while (data[0] === Answer.notYet) {
      if (Date.now() > deadline) throw unavailable('A transfer between services stalled');
      data = await this.ask(subject);
    }
    const chunk = data.subarray(1);
    if (data[0] === Answer.fault) throw errorOf(faultSchema.parse(JSON.parse(Buffer.from(chunk).toString())));
    return [chunk, data[0] === Answer.more];
  }

  private ask(subject: string): Promise<Uint8Array> {
    let silence: Silence;
    return new Promise<Uint8Array>((resolve, reject) => {
      const fail = (cause?: unknown): void =>
        reject(unavailable('A transfer between services broke off', cause));
      silence = new Silence(this.pulseMs, fail);
      this.request(subject, PAUSES_FOR_SUBSCRIPTION_MS).then(({ data }) => resolve(data), fail);
    }).finally(() => silence.stop());
  }

  /** Only a pull that reached nobody is repeated: any other may have used up its chunk. */
  private async request(subject: string, [pause, ...later]: number[]): Promise<Msg> {
    const pull = Buffer.alloc(5, Pull.next);
    pull.writeUInt32BE(this.pulseMs, 1);
    try {
      return await this.connection.nats.request(subject, pull, { timeout: PULL_TIMEOUT_MS });
    } catch (error) {
      if (pause === undefined || !(error instanceof RequestError && error.isNoResponders())) throw error;
      await sleep(pause);
      return this.request(subject, later);
    }
  }
}

/** Null if the chunk takes longer than the pull asks. */
function inTimeFor({ data }: Msg, chunk: Promise<Chunk>): Promise<Chunk | null> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Buffer.from(data).readUInt32BE(1), null);
    void chunk.then(resolve).finally(() => clearTimeout(timer));
  });
}

function whole(head: Uint8Array): Offer {
  return { packet: { head, rest: null }, withdraw: () => undefined };
}

async function* after(frame: Uint8Array, bytes: ByteStream | undefined): ByteStream {
  yield frame;
  if (bytes) yield* bytes;
}
