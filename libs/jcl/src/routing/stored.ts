/** Reads what was there before the job: in the catalog, or in a file that was sent. */
import { externalName } from '@jobdeck/cobol/names';
import { scanCobol } from '@jobdeck/cobol/source';
import type { ByteStream, DatasetRef, FileDefinition, RecordFormat } from '@jobdeck/contracts';
import {
  decodeText,
  decodeTextFile,
  DEFAULT_CODE_PAGE,
  frameOfEnvelope,
  isPacked,
  isZosCard,
  splitRecords,
  startsWithObjectMagic,
  ZOS_MARK,
} from '@jobdeck/records';
import { type Code, type Content, noUnits, once, type Unit, UNKNOWN } from './contents.js';

/** How many bytes of text, and how many of an object or a module, are wanted at most. */
export interface Extent {
  text: number;
  code: number;
}

interface Start {
  bytes: Buffer;
  isWhole: boolean;
}

export interface Stored extends Start {
  format: RecordFormat;
  encoding: string;
}

export interface Store {
  /** `unknown` is what the user may not read, or what has no records. */
  dataset(
    ref: DatasetRef & { generation: number | null },
    most: Extent,
  ): Promise<Stored | 'absent' | 'unknown'>;
  file(blob: string, mostBytes: number): Promise<Start>;
  /** Undoes a raw deflate. Rejects if that gives more than `mostBytes`. */
  inflate(bytes: Buffer, mostBytes: number): Promise<Buffer>;
}

/** What is used of an envelope's description. */
interface Described {
  units: {
    definitions: { name: string }[];
    references: { name: string }[];
    callsDynamically: boolean;
    inputs: { lines: string[] }[];
  }[];
}

export const CARD = 80;
const EBCDIC_BLANK = 0x40;
/** Source shrinks to about a fifth. Far more than that is an upload made to keep the service busy. */
const MOST_INFLATION = 50;
const REPLACEMENTS = /\bREPLAC(?:E|ING)\b[^]{0,4000}?(?:\.\s|\.?$)/gi;
const CONDITIONAL_TEXT = />>\s*(?:IF|EVALUATE)\b/i;

export async function contentOfDataset(stored: Stored, file: string, store: Store): Promise<Content> {
  const { bytes, isWhole, format, encoding } = stored;
  if (encoding === 'opaque') return contentOfCards(stored, file, store);
  async function* stream(): ByteStream {
    yield await Promise.resolve(bytes);
  }
  const batches: Buffer[][] = [];
  for await (const batch of splitRecords(stream(), format, { mayEndEarly: true })) batches.push(batch);
  const records = batches.flat();
  if (records[0] && (isZosCard(records[0]) || isPacked(records[0]))) return [zosCode(file)];
  const lines = records.map((record) => decodeText(record, encoding).trimEnd());
  return isWhole ? [{ kind: 'text', lines }] : UNKNOWN;
}

export function contentOfFile(start: Start, { form, path }: FileDefinition, store: Store): Content {
  if (form === 'binary') return contentOfCards(start, path, store);
  try {
    return start.isWhole ? [{ kind: 'text', lines: decodeTextFile(start.bytes).split('\n') }] : UNKNOWN;
  } catch {
    // The step that reads it says what is wrong with it.
    return UNKNOWN;
  }
}

/** The first text is a program, and the others are its copybooks. A call that may be compiled away is left out. */
export function namesInSource(texts: string[]): { defines: string[]; called: string[] } {
  const scans = texts.map(scanCobol);
  const defines = scans.flatMap(({ entries }) => entries.map(externalName));
  const replaced = texts.flatMap((text) => text.match(REPLACEMENTS) ?? []).join(' ');
  const called = scans
    .flatMap(({ calls }, index) => (CONDITIONAL_TEXT.test(texts[index] ?? '') ? [] : calls))
    .filter((name) => !replaced.toUpperCase().includes(name))
    .map(externalName);
  return { defines, called: [...new Set(called)].filter((name) => !defines.includes(name)) };
}

/** Envelopes, a z/OS deck and the binder's statements may follow each other in any order. */
function contentOfCards({ bytes, isWhole }: Start, file: string, store: Store): Content {
  if (isPacked(bytes)) return [zosCode(file)];
  const content: Content = [];
  const addZos = (): void => {
    const last = content.at(-1);
    if (last?.kind !== 'code' || !last.isZos) content.push(zosCode(file));
  };
  for (let at = 0, isMarked = false; at < bytes.length;) {
    if (bytes[at] === 0) {
      at++;
      continue;
    }
    const [rest, card] = [bytes.subarray(at), bytes.subarray(at, at + CARD)];
    if (ZOS_MARK.equals(card) || isZosCard(card)) {
      addZos();
      isMarked = !isZosCard(card);
      at += CARD;
    } else if (startsWithObjectMagic(card)) {
      const frame = frameOfEnvelope(rest);
      if (!isMarked) content.push(linuxCode(file, frame && Buffer.from(frame.description), store));
      isMarked = false;
      at += frame?.length ?? rest.length;
    } else {
      const line = decodeText(card, card[0] === EBCDIC_BLANK ? DEFAULT_CODE_PAGE : 'local');
      if (!/^[ *][ -~]*$/.test(line)) return [...content, ...UNKNOWN];
      content.push({ kind: 'text', lines: [line] });
      at += CARD;
    }
  }
  return isWhole ? content : [...content, ...UNKNOWN];
}

function zosCode(file: string): Code {
  return { kind: 'code', isZos: true, file, units: noUnits };
}

function linuxCode(file: string, description: Buffer | null, store: Store): Code {
  const units = description ? once(() => unitsIn(description, store)) : noUnits;
  return { kind: 'code', isZos: false, file, units };
}

async function unitsIn(description: Buffer, store: Store): Promise<Unit[] | null> {
  try {
    const json = await store.inflate(description, description.length * MOST_INFLATION);
    return (JSON.parse(json.toString()) as Described).units.map((unit) => ({
      defines: unit.definitions.map(({ name }) => externalName(name)),
      calls: unit.references.map(({ name }) => externalName(name)),
      loads: unit.callsDynamically
        ? namesInSource(unit.inputs.map(({ lines }) => lines.join('\n'))).called
        : [],
    }));
  } catch {
    // The binder or the loader says how it is damaged.
    return null;
  }
}
