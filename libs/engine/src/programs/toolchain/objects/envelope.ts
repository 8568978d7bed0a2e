/** The stored form of objects and load modules. docs/architecture.md describes it. */
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import { ENVELOPE, frameOfEnvelope, OBJECT_MAGIC, ZOS_MARK } from '@jobdeck/records';
import { type Description, descriptionSchema } from './description.js';
import type { LoadModule, ObjectFile } from './unit.js';

export type Envelope = ObjectFile | LoadModule;

const VERSION = 1;
const VERSION_AT = OBJECT_MAGIC.length;
const MAX_DESCRIPTION_BYTES = 256 * 1024 ** 2;
const PLATFORM = `linux-${process.arch}`;

/** Its message goes on from the name of the data set. */
export class UnusableEnvelope extends Error {}

export function writeEnvelope(envelope: Envelope): Buffer {
  const units = envelope.units.map(({ code, ...unit }) => ({ ...unit, codeBytes: code.length }));
  const json = JSON.stringify({ ...envelope, platform: PLATFORM, units });
  const description = deflateRawSync(json, { level: 1 });
  const body = Buffer.concat([description, ...envelope.units.map(({ code }) => code)]);
  const header = Buffer.alloc(ENVELOPE.headerBytes);
  OBJECT_MAGIC.copy(header);
  header[VERSION_AT] = VERSION;
  header.writeUInt32BE(description.length, ENVELOPE.descriptionLengthAt);
  header.writeUInt32BE(body.length - description.length, ENVELOPE.codeLengthAt);
  header.writeUInt32BE(crc32(body), ENVELOPE.checksumAt);
  return Buffer.concat([header, body]);
}

/** Reads the envelope that `bytes` starts with. Padding or another envelope may follow it. */
export function readEnvelope(bytes: Buffer): { envelope: Envelope; length: number } {
  if (bytes.length < ENVELOPE.headerBytes) throw new UnusableEnvelope('is cut off');
  if (bytes[VERSION_AT] === ZOS_MARK[VERSION_AT]) throw new UnusableEnvelope('was made for z/OS');
  if (bytes[VERSION_AT] !== VERSION) {
    throw new UnusableEnvelope(`has format version ${bytes[VERSION_AT]}, and this Jobdeck reads ${VERSION}`);
  }
  const frame = frameOfEnvelope(bytes);
  if (!frame) throw new UnusableEnvelope('is cut off');
  const { description, codeAt, length } = frame;
  if (crc32(bytes.subarray(ENVELOPE.headerBytes, length)) !== bytes.readUInt32BE(ENVELOPE.checksumAt)) {
    throw new UnusableEnvelope('is damaged: its checksum is wrong');
  }
  const { platform, units, ...rest } = readDescription(description);
  if (platform !== PLATFORM) throw new UnusableEnvelope(`is for ${platform}, and this runner is ${PLATFORM}`);
  let at = codeAt;
  const withCode = units.map(({ codeBytes, ...unit }) => ({
    ...unit,
    code: bytes.subarray(at, (at += codeBytes)),
  }));
  return { envelope: { ...rest, units: withCode }, length };
}

function readDescription(compressed: Buffer): Description {
  try {
    const json = inflateRawSync(compressed, { maxOutputLength: MAX_DESCRIPTION_BYTES });
    return descriptionSchema.parse(JSON.parse(json.toString()));
  } catch (cause) {
    throw new UnusableEnvelope('is damaged: its description cannot be read', { cause });
  }
}
