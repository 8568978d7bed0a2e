import { DEFAULT_POOL } from '@jobdeck/contracts';
import {
  AckPolicy,
  type Consumer,
  jetstream,
  type JetStreamClient,
  RetentionPolicy,
  StorageType,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { unavailable } from '../faults.js';
import { Settings } from '../settings.js';
import { Connection } from './connection.js';

const SUBJECT = 'jobdeck.work';
/** Tickets are all alike, so a few are enough for any backlog: a claim that uses one up posts the next. */
const MAX_TICKETS = 32;
const WAIT_MS = 5000;

/** The default pool keeps the stream that it had before there were others, whose settings cannot change. */
const DEFAULT_STREAM = { name: 'JOBDECK_WORK', subjects: [SUBJECT], max_msgs: MAX_TICKETS };
const POOLS_STREAM = { name: 'JOBDECK_POOLS', subjects: [`${SUBJECT}.*`], max_msgs_per_subject: MAX_TICKETS };

function subjectOf(pool: string): string {
  return pool === DEFAULT_POOL ? SUBJECT : `${SUBJECT}.${pool}`;
}

/**
 * The JetStream work queue. A ticket says only that a job of a pool may be able to start: the runner that takes
 * it claims from the scheduler, which chooses then. So order and locks are decided when a slot is really free,
 * and a lost ticket costs time, never a job.
 */
@Injectable()
export class WorkQueue {
  private readonly jetstream: JetStreamClient;
  private readonly consumers = new Map<string, Promise<Consumer>>();
  private readonly pulling = new Set<string>();
  private taker: { resolve(hasTicket: boolean): void; reject(error: unknown): void } | null = null;
  private readonly replicas: number;

  constructor(
    private readonly connection: Connection,
    settings: Settings,
  ) {
    this.replicas = settings.get('JOBDECK_NATS_REPLICAS', z.coerce.number().int().min(1).max(5).default(1));
    this.jetstream = jetstream(connection.nats);
  }

  /** It asks for no receipt. If NATS has lost the queue, the runners' next pull creates it again. */
  async post(pool: string): Promise<void> {
    await this.use(pool, () => this.connection.nats.publish(subjectOf(pool)));
  }

  /** False if no ticket came for some seconds. One call at a time. */
  take(pools: string[]): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.taker = { resolve, reject };
      for (const pool of pools) if (!this.pulling.has(pool)) void this.pull(pool);
    });
  }

  /** A pull can outlast the `take` that another pool's has answered. Its ticket then goes back for other runners. */
  private async pull(pool: string): Promise<void> {
    this.pulling.add(pool);
    try {
      const ticket = await this.use(pool, (consumer) => consumer.next({ expires: WAIT_MS }));
      if (this.taker) ticket?.ack();
      else ticket?.nak();
      this.taker?.resolve(ticket !== null);
    } catch (error) {
      this.taker?.reject(error);
    }
    this.taker = null;
    this.pulling.delete(pool);
  }

  private async use<Result>(
    pool: string,
    work: (consumer: Consumer) => Result | Promise<Result>,
  ): Promise<Result> {
    try {
      const consumer = this.consumers.get(pool) ?? this.create(pool);
      this.consumers.set(pool, consumer);
      return await work(await consumer);
    } catch (error) {
      // NATS may have lost its store, so the next use creates the queue again.
      this.consumers.delete(pool);
      throw unavailable('The work queue in NATS cannot be reached', error);
    }
  }

  private async create(pool: string): Promise<Consumer> {
    const [stream, consumer] =
      pool === DEFAULT_POOL
        ? [DEFAULT_STREAM, { durable_name: 'runners' }]
        : [POOLS_STREAM, { durable_name: pool, filter_subject: subjectOf(pool) }];
    const manager = await this.jetstream.jetstreamManager();
    await manager.streams.add({
      ...stream,
      retention: RetentionPolicy.Workqueue,
      storage: StorageType.Memory,
      num_replicas: this.replicas,
    });
    await manager.consumers.add(stream.name, {
      ...consumer,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(WAIT_MS),
      max_waiting: 10_000,
    });
    return this.jetstream.consumers.get(stream.name, consumer.durable_name);
  }
}
