import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type { ByteStream } from '@jobdeck/contracts';
import type { Transport } from './transport.js';

/** Node's `fetch` takes longer to load than most commands take to run, and cannot bound an upload's memory. */
export const nodeTransport: Transport = async ({ method, url, headers, body, size, signal }) => {
  const http = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  const length = size === undefined ? {} : { 'content-length': size };
  const request = http.request(url, { method, headers: { ...headers, ...length }, signal });
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request.on('error', reject).once('response', resolve);
    if (!body) return void request.end();
    const upload = Readable.from(body, { objectMode: false });
    upload.once('error', (error) => request.destroy(error)).pipe(request);
    // A refusal can come before the upload is over. The rest is then of no use.
    request.once('response', (answer) => {
      if (request.writableEnded) return;
      upload.unpipe(request).destroy();
      answer.once('close', () => request.destroy());
    });
  });
  return {
    status: response.statusCode ?? 0,
    header: (name) => response.headers[name]?.toString(),
    body: chunksOf(response),
  };
};

/** A follower leaves at the last event. If the answer is whole by then, its connection can be used again. */
async function* chunksOf(response: IncomingMessage): ByteStream {
  try {
    yield* response.iterator({ destroyOnReturn: false }) as ByteStream;
  } finally {
    if (response.complete) response.resume();
    else response.destroy();
  }
}
