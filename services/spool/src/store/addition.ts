import type { Diagnostic } from '@jobdeck/contracts';
import { SYSTEM_FILES, type SystemLines } from '@jobdeck/feedback';
import type { FileRow, SpoolJobRow } from './spool.entity.js';

const CHUNK_BYTES = 256 * 1024;
const LINE_FEED = 0x0a;

export type NewFile = Omit<FileRow, 'key' | 'job'>;

/** One step forward for a job's spool. */
export interface Addition {
  /** As it is afterwards. */
  job: SpoolJobRow;
  files: NewFile[];
  lines: SystemLines;
  /** By the position of the journal's entry. */
  diagnostics: { position: number; found: Diagnostic[] }[];
}

export interface Chunk {
  text: Buffer;
  /** Within the text that it is cut from. */
  endsAt: number;
  records: number;
}

export function chunksOf(whole: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = 0; start < whole.length; start += CHUNK_BYTES) {
    const text = whole.subarray(start, start + CHUNK_BYTES);
    let records = 0;
    for (let at = text.indexOf(LINE_FEED); at >= 0; at = text.indexOf(LINE_FEED, at + 1)) records++;
    chunks.push({ text, endsAt: start + text.length, records });
  }
  return chunks;
}

export function textsOf(lines: SystemLines): { ddName: string; text: Buffer }[] {
  return SYSTEM_FILES.map((ddName) => ({
    ddName,
    text: Buffer.from(lines[ddName].map((line) => `${line}\n`).join('')),
  }));
}
