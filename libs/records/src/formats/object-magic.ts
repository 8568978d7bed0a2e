/** The first bytes of every object and load module that Jobdeck builds. */
export const OBJECT_MAGIC = Buffer.from('\x02JDKOBJ', 'latin1');

/** The first byte of every card of a z/OS object deck, and of a GOFF record. */
export const HOST_OBJECT_MARKS = [0x02, 0x03];

/** The card that stands before an envelope which came from a z/OS target. */
export const ZOS_MARK = Buffer.concat([OBJECT_MAGIC, Buffer.from('z/OS')], 80);

/** INMR01 in EBCDIC, which follows the length and flags of the first record that TSO's TRANSMIT writes. */
const TRANSMIT_HEADER = Buffer.from('c9d5d4d9f0f1', 'hex');

/** ESD, TXT, RLD, END, SYM and XSD in EBCDIC. */
const DECK_CARDS = ['c5e2c4', 'e3e7e3', 'd9d3c4', 'c5d5c4', 'e2e8d4', 'e7e2c4'];

/** docs/architecture.md describes an envelope's header. */
export const ENVELOPE = { descriptionLengthAt: 8, codeLengthAt: 12, checksumAt: 16, headerBytes: 20 };

/** The parts of the envelope that `bytes` starts with. Null if it is cut off. */
export function frameOfEnvelope(
  bytes: Buffer,
): { description: Buffer; codeAt: number; length: number } | null {
  const { descriptionLengthAt, codeLengthAt, headerBytes } = ENVELOPE;
  if (bytes.length < headerBytes) return null;
  const codeAt = headerBytes + bytes.readUInt32BE(descriptionLengthAt);
  const length = codeAt + bytes.readUInt32BE(codeLengthAt);
  return bytes.length < length ? null : { description: bytes.subarray(headerBytes, codeAt), codeAt, length };
}

/** A card of an object deck, or a GOFF record, whose third byte is its version. */
export function isZosCard(card: Buffer): boolean {
  return card[0] === 0x02
    ? DECK_CARDS.includes(card.toString('hex', 1, 4))
    : card[0] === 0x03 && card[2] === 0;
}

export function isPacked(start: Uint8Array): boolean {
  return TRANSMIT_HEADER.equals(start.subarray(2, 2 + TRANSMIT_HEADER.length));
}

/** In either form in which Jobdeck keeps one. */
export function isZosModule(start: Uint8Array): boolean {
  return isPacked(start) || ZOS_MARK.equals(start.subarray(0, ZOS_MARK.length));
}

export function startsWithObjectMagic(start: Uint8Array): boolean {
  return OBJECT_MAGIC.equals(start.subarray(0, OBJECT_MAGIC.length));
}
