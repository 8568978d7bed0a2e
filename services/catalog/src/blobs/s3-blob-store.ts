import { type Bucket, CHUNK_BYTES, objectOf } from '@jobdeck/s3';
import { ChunkedBlobStore } from './chunked-blob-store.js';

/** Each chunk is an object, `KEY/POSITION`. Unlike a multipart upload, a write that breaks off hides nothing in the bucket. */
export class S3BlobStore extends ChunkedBlobStore {
  constructor(private readonly bucket: Bucket) {
    super(CHUNK_BYTES);
  }

  /** Chunks are written from the first and removed from the last, so those that are left never have a gap. */
  async remove(key: string): Promise<void> {
    let count = 0;
    while (await this.bucket.has(objectOf(key, count))) count++;
    while (count-- > 0) await this.bucket.delete(objectOf(key, count));
  }

  protected writeChunk(key: string, position: number, chunk: Buffer): Promise<void> {
    return this.bucket.put(objectOf(key, position), chunk);
  }

  protected readChunk(key: string, position: number): Promise<Buffer | null> {
    return this.bucket.get(objectOf(key, position));
  }
}
