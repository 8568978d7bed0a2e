/** How the catalog keeps blobs in a bucket, which a backup must know too. */

/** Part of the stored format: a chunk's position follows from an offset. */
export const CHUNK_BYTES = 4 * 1024 ** 2;

/** An advisory lock in PostgreSQL. While anyone else holds it, the catalog gives up no blob. */
export const COLLECTION_LOCK = 'catalog.collection';

export function objectOf(key: string, position: number): string {
  return `${key}/${position}`;
}
