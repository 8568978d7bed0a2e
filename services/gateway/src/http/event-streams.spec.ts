import { EventEmitter, getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { EventStreams } from './event-streams.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

it('keeps nothing of a stream that has ended, also if garbage was collected meanwhile', async () => {
  const { signal: begun } = new AbortController();
  let sent = '';
  const response = Object.assign(new EventEmitter(), {
    writeHead: () => undefined,
    write: (text) => (sent += text),
    end: () => response.emit('close'),
  });
  await new EventStreams(null, { begun }).send(response, async function* () {
    await nextTurn();
    collectGarbage();
    yield { event: 'job', data: 1 };
  });
  expect(sent).toBe('event: job\ndata: 1\n\n');
  expect(getEventListeners(begun, 'abort')).toEqual([]);
});
