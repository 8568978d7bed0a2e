import { Drain } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { write } from './bodies.js';
import { Problems } from './problems.js';

/** How long a stream waits for a notice before it looks for itself, and shows that it is alive. */
export const QUIET_SECONDS = 5;

/** Made once, since a reason of Node's own costs a stack trace for each stream. */
const GONE = new DOMException('The client has gone', 'AbortError');

export interface ServerEvent {
  event: string;
  data: unknown;
  id?: string;
}

/** Null says only that there is no news. */
export type Events = AsyncIterable<ServerEvent | null>;

/** Server-sent events. */
@Injectable()
export class EventStreams {
  constructor(
    private readonly problems: Problems,
    private readonly drain: Drain,
  ) {}

  /** An error before the first event is an ordinary problem response. A later one is the event `problem`. */
  async send(response: Response, source: (gone: AbortSignal) => Events): Promise<void> {
    const gone = new AbortController();
    const stop = (): void => gone.abort(GONE);
    response.on('close', stop);
    if (response.destroyed) return;
    // A gateway that stops does not wait for a stream's end: the client goes on with another.
    const { begun } = this.drain;
    // The option `signal` would not do for removing it: Node 20 forgets that at a garbage collection.
    begun.addEventListener('abort', stop);
    try {
      for await (const event of source(gone.signal)) {
        if (!response.headersSent)
          response.writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' });
        await write(response, event ? format(event) : ':\n\n');
        if (gone.signal.aborted || begun.aborted) break;
      }
    } catch (error) {
      if (!response.headersSent) throw error;
      await write(response, format({ event: 'problem', data: this.problems.describe(error) }));
    } finally {
      begun.removeEventListener('abort', stop);
    }
    response.end();
  }
}

function format({ event, data, id }: ServerEvent): string {
  return `event: ${event}\n${id === undefined ? '' : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`;
}
