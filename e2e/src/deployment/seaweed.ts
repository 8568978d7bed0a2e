import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { freePorts } from '../support/ports.js';

export interface Seaweed {
  /** The catalog's settings for its one bucket. */
  env: Record<string, string>;
  /** The objects of a blob, by way of SeaweedFS's own API. */
  objectsOf(key: string): Promise<string[]>;
  stop(): Promise<void>;
}

/** SeaweedFS on loopback, with an S3 port that checks signatures. */
export async function startSeaweed(): Promise<Seaweed> {
  const folder = mkdtempSync(join(tmpdir(), 'jobdeck-s3-'));
  const credential = { accessKey: 'jobdeck', secretKey: randomBytes(30).toString('base64') };
  const identity = { name: 'catalog', credentials: [credential], actions: ['Read', 'Write', 'List'] };
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities: [identity] }));
  const [ports, free] = [{}, await freePorts(8)];
  for (const part of ['master', 'volume', 'filer', 's3'])
    for (const flag of [`${part}.port`, `${part}.port.grpc`]) ports[flag] = free.pop();
  const args = [
    ...[
      'server',
      '-ip=127.0.0.1',
      '-ip.bind=127.0.0.1',
      '-dir=.',
      '-master.telemetry=false',
      '-master.peers=none',
    ],
    ...['-master.volumeSizeLimitMB=256', '-volume.max=100', '-volume.minFreeSpace=0'],
    ...['-s3', '-s3.config=s3.json', '-s3.port.iceberg=0'],
    ...['filer', 's3'].map((part) => `-${part}.localSocket=${join(folder, part)}.sock`),
    ...Object.entries(ports).map(([flag, port]) => `-${flag}=${port}`),
  ];
  const child = spawn('weed', ['-logdir=.', ...args], {
    cwd: folder,
    env: { PATH: process.env.PATH },
    stdio: 'ignore',
  });
  const ended = once(child, 'exit');
  const stop = async () => {
    child.kill('SIGKILL');
    await ended;
    rmSync(folder, { recursive: true, force: true });
  };
  const [s3, bucket] = [
    `http://127.0.0.1:${ports['s3.port']}`,
    `http://127.0.0.1:${ports['filer.port']}/buckets/jobdeck`,
  ];
  try {
    await vi.waitFor(() => fetch(s3), { timeout: 100_000, interval: 200 });
    await fetch(`${bucket}/`, { method: 'POST' });
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    env: {
      JOBDECK_S3_URL: `${s3}/jobdeck/blobs`,
      JOBDECK_S3_ACCESS_KEY: credential.accessKey,
      JOBDECK_S3_SECRET_KEY: credential.secretKey,
    },
    async objectsOf(key) {
      const reply = await fetch(`${bucket}/blobs/${key}/`, { headers: { accept: 'application/json' } });
      const entries = reply.ok ? (await reply.json()).Entries : null;
      return (entries ?? []).map(({ FullPath }) => FullPath.split('/').at(-1));
    },
    stop,
  };
}
