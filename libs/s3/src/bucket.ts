import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { JobdeckError, messageOf } from '@jobdeck/contracts/errors';
import { AwsClient } from 'aws4fetch';
import { z } from 'zod';

const REQUEST_TIMEOUT_MS = 60_000;
const PATIENCE_MS = 10_000;
const FIRST_PAUSE_MS = 75;
const NO_SUCH_OBJECT = 'readiness';

const urlSchema = z
  .url({ protocol: /^https?$/ })
  .regex(/^\w+:\/\/[^/@?#]+(?:\/[\w.-]+)*\/?$/, 'it must be an address such as https://HOST/BUCKET/PREFIX');

export interface BucketSettings {
  get<Value>(name: `JOBDECK_${string}`, schema: z.ZodType<Value>): Value;
}

interface ObjectRequest {
  method: 'GET' | 'HEAD' | 'PUT' | 'DELETE';
  body?: Uint8Array;
}

/** Objects below one address in S3-compatible storage. Every request may be repeated, and is through a short outage. */
export class Bucket {
  private constructor(
    private readonly url: string,
    private readonly signer: AwsClient,
  ) {}

  /** Null unless the settings name one. */
  static from(settings: BucketSettings): Bucket | null {
    const url = settings.get('JOBDECK_S3_URL', urlSchema.optional());
    if (url === undefined) return null;
    return new Bucket(
      url.replace(/\/$/, ''),
      new AwsClient({
        service: 's3',
        region: settings.get(
          'JOBDECK_S3_REGION',
          z
            .string()
            .regex(/^[\w-]+$/)
            .default('us-east-1'),
        ),
        accessKeyId: settings.get(
          'JOBDECK_S3_ACCESS_KEY',
          z
            .string()
            .trim()
            .regex(/^[!-~]+$/),
        ),
        secretAccessKey: settings.get('JOBDECK_S3_SECRET_KEY', z.string().trim()),
      }),
    );
  }

  async put(name: string, body: Uint8Array): Promise<void> {
    await this.send(name, { method: 'PUT', body });
  }

  /** Null if there is no such object. */
  get(name: string): Promise<Buffer | null> {
    return this.send(name, { method: 'GET' });
  }

  async has(name: string): Promise<boolean> {
    return (await this.send(name, { method: 'HEAD' })) !== null;
  }

  async delete(name: string): Promise<void> {
    await this.send(name, { method: 'DELETE' });
  }

  /** Rejects unless the bucket is there and takes our key. It tries once. */
  async check(): Promise<void> {
    await this.sendOnce(NO_SUCH_OBJECT, { method: 'GET' });
  }

  private async send(name: string, request: ObjectRequest): Promise<Buffer | null> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let pause = FIRST_PAUSE_MS; ; pause *= 2) {
      try {
        return await this.sendOnce(name, request);
      } catch (error) {
        if ((error as JobdeckError).code !== 'unavailable' || Date.now() + pause > deadline) throw error;
      }
      await sleep(pause);
    }
  }

  private async sendOnce(name: string, { method, body }: ObjectRequest): Promise<Buffer | null> {
    // With the body's hash signed, the server refuses bytes that were damaged on their way.
    const headers = { 'x-amz-content-sha256': hash('sha256', body ?? '') };
    const url = `${this.url}/${name}`;
    const signed = await this.signer.sign(url, { method, headers });
    let response: Response;
    let answer: Buffer;
    try {
      response = await fetch(url, {
        method,
        body,
        headers: signed.headers,
        redirect: 'manual',
        signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      });
      answer = Buffer.from(await response.arrayBuffer());
    } catch (error) {
      throw outage(messageOf((error as Error).cause ?? error));
    }
    if (response.ok) return answer;
    const { status } = response;
    const [, code] = /<Code>(\w+)</.exec(answer.toString()) ?? [];
    if (status === 404 && method !== 'PUT' && code !== 'NoSuchBucket') return null;
    const problem = code ?? `status ${status}`;
    if (status >= 500 || status === 429 || code === 'RequestTimeout') throw outage(problem);
    throw new JobdeckError('invalid-settings', `The storage at JOBDECK_S3_URL refuses Jobdeck: ${problem}.`, {
      remedy:
        'The operator should check that setting, JOBDECK_S3_REGION, JOBDECK_S3_ACCESS_KEY and JOBDECK_S3_SECRET_KEY, and that the key may list, read, write and delete.',
    });
  }
}

function outage(problem: string): JobdeckError {
  return new JobdeckError('unavailable', `The storage at JOBDECK_S3_URL cannot be used: ${problem}.`, {
    remedy: 'Try again shortly. If it lasts, the operator should check that storage.',
  });
}
