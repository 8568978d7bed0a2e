export { Bucket, type BucketSettings } from './bucket.js';
export { CHUNK_BYTES, COLLECTION_LOCK, objectOf } from './layout.js';
