/* eslint-disable @nx/enforce-module-boundaries -- the catalog's own store is what is under test */
import { hash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Settings } from '@jobdeck/platform';
import { Bucket } from '@jobdeck/s3';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { S3BlobStore } from '../../../services/catalog/src/blobs/s3-blob-store.js';
import { SAMPLES } from '../stored/sample.js';
import { describeBlobStore } from '../support/blob-store-contract.js';
import { TestStack } from '../support/index.js';
import { listen } from '../support/ports.js';
import { type Seaweed, startSeaweed } from './seaweed.js';

let seaweed: Seaweed;
beforeAll(async () => {
  seaweed = await startSeaweed();
});
afterAll(() => seaweed.stop());

const bucketWith = (changes = {}) => Bucket.from(new Settings('catalog', { ...seaweed.env, ...changes }));

// A new SeaweedFS keeps writers waiting for 15 s, so the tests that have stacks to start come first, and together.
it.concurrent(
  'serves a site that had its content in PostgreSQL, and collects in both',
  async ({ onTestFinished }) => {
    const stack = new TestStack({ env: { JOBDECK_BLOB_GRACE_SECONDS: '1' } });
    onTestFinished(() => stack.remove());
    const [before, after] = [1, 2].map(() =>
      randomBytes(40 * 60_000)
        .toString('hex')
        .replace(/.{80}/g, '$&\n'),
    );
    const chunkCount = async () => (await stack.query('SELECT FROM catalog.blob_chunks')).length;
    await stack.up();
    await stack.admin.put('ADMIN.BEFORE', before);
    const chunks = await chunkCount();
    await stack.down();

    Object.assign(stack.options.env, seaweed.env);
    await stack.up();
    await stack.admin.put('ADMIN.AFTER', after);
    expect((await stack.admin.get('ADMIN.BEFORE')) === before).toBe(true);
    expect((await stack.admin.get('ADMIN.AFTER')) === after).toBe(true);
    const [{ key }] = await stack.query(
      "SELECT key FROM catalog.blobs JOIN catalog.datasets ON blob = hash WHERE name = 'ADMIN.AFTER'",
    );
    expect(await seaweed.objectsOf(key)).toEqual(['0', '1']);
    expect(await chunkCount()).toBe(chunks);

    for (const name of ['BEFORE', 'AFTER']) await stack.admin.api.delete(`/datasets/ADMIN.${name}`);
    await vi.waitFor(
      async () => expect([await chunkCount(), await seaweed.objectsOf(key)]).toEqual([0, []]),
      {
        timeout: 60_000,
        interval: 250,
      },
    );
  },
);

it.concurrent(
  "carries a bucket's content through a backup into another bucket",
  async ({ onTestFinished }) => {
    const at = (prefix) => ({ ...seaweed.env, JOBDECK_S3_URL: `${seaweed.env.JOBDECK_S3_URL}/${prefix}` });
    const [from, to] = [{ env: at('from') }, { env: at('to') }];
    const source = new TestStack({ env: { ...from.env, JOBDECK_BLOB_GRACE_SECONDS: '1' } });
    const [restored, bare] = [new TestStack(to), new TestStack()];
    onTestFinished(
      async () => void (await Promise.all([source, restored, bare].map((stack) => stack.remove()))),
    );
    const failure = (text) => ({ status: 2, stderr: expect.stringContaining(text) });
    // In PostgreSQL, and then in one object, in exactly two, and in three of which the last is short.
    const contents = [800, 800_000, 8 * 1024 ** 2, 9_000_000].map((bytes) => randomBytes(bytes));
    await source.up();
    for (const [index, bytes] of contents.entries())
      await source.admin.put(`ADMIN.D${index}`, bytes, { binary: true, lrecl: 32 });
    const last = hash('sha256', contents[3]);
    const [{ key }] = await source.query('SELECT key FROM catalog.blobs WHERE hash = $1', [last]);

    const saved = join(source.home, 'saved');
    expect(await source.cli(['backup', saved], to)).toMatchObject(failure('has no object'));
    const [bucket, object] = [bucketWith(from.env), `${key}/1`];
    const chunk = await bucket.get(object);
    await bucket.put(object, Buffer.alloc(chunk.length));
    expect(await source.cli(['backup', saved], from)).toMatchObject(failure(`other bytes below ${key}/`));
    expect(existsSync(saved)).toBe(false);
    await bucket.put(object, chunk);

    // The backup's way to the bucket stays shut until a data set has been gone for longer than its grace.
    const url = new URL(from.env.JOBDECK_S3_URL);
    const gate = createServer();
    onTestFinished(() => void gate.close());
    const env = { ...from.env, JOBDECK_S3_URL: `http://127.0.0.1:${await listen(gate)}${url.pathname}` };
    const backup = source.cli(['backup', saved], { env });
    const [first] = await once(gate, 'connection');
    await source.admin.api.delete('/datasets/ADMIN.D3').expect(204);
    await sleep(2500);
    const pass = (socket) => pipeline(socket, connect(Number(url.port), url.hostname), socket, () => {});
    gate.on('connection', pass);
    pass(first);
    expect(await backup).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(saved, 'blobs.txt'), 'utf8')).toContain(`${key} ${last} 9000000\n`);
    const file = join(saved, 'blobs', last);
    expect(statSync(file).mode & 0o077).toBe(0);

    writeFileSync(file, contents[3].subarray(1));
    expect(await restored.cli(['restore', saved, '--check'])).toMatchObject(failure(`${last} is damaged`));
    writeFileSync(file, contents[3]);
    expect(await restored.cli(['restore', saved])).toMatchObject(failure('JOBDECK_S3_URL is not set'));
    expect(await restored.cli(['restore', saved], to)).toMatchObject({ status: 0, stderr: '' });
    const withoutBucket = bare.cli(['restore', saved, '--without-bucket']);
    await restored.up();
    for (const [index, bytes] of contents.entries()) {
      const content = restored.admin.api.get(`/datasets/ADMIN.D${index}/content?binary=true`);
      expect((await content.responseType('blob').expect(200)).body.equals(bytes)).toBe(true);
    }

    expect(await withoutBucket).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('that blobs.txt lists'),
    });
    await vi.waitFor(async () => expect(await bucket.has(`${key}/0`)).toBe(false), 60_000);
  },
);

it.concurrent('restores a committed backup of a site with S3', async ({ onTestFinished }) => {
  const env = { ...seaweed.env, JOBDECK_S3_URL: `${seaweed.env.JOBDECK_S3_URL}/stored` };
  const stack = new TestStack({ env });
  onTestFinished(() => stack.remove());
  expect(await stack.cli(['restore', join(SAMPLES, 'with-bucket')], { env })).toMatchObject({ status: 0 });
  await stack.up();
  expect((await stack.admin.get('ADMIN.LARGE')) === 'IN THE BUCKET\n'.repeat(7000)).toBe(true);
  expect(await stack.admin.get('ADMIN.SMALL')).toBe('IN POSTGRESQL\n');
});

describe('the S3 store', () => describeBlobStore(() => new S3BlobStore(bucketWith())));

it('tells a wrong key from an absent bucket', async () => {
  await bucketWith().check();
  await expect(bucketWith({ JOBDECK_S3_SECRET_KEY: 'wrong' }).check()).rejects.toThrow(
    'SignatureDoesNotMatch',
  );
  const JOBDECK_S3_URL = seaweed.env.JOBDECK_S3_URL.replace('/jobdeck', '/absent');
  await expect(bucketWith({ JOBDECK_S3_URL }).check()).rejects.toThrow(/JOBDECK_S3_URL.*NoSuchBucket/);
});
