export { hexLiteral, invert, translate } from './bytes.js';
export { assumedCodePage } from './encodings/assumed-code-page.js';
export { codePage, DEFAULT_CODE_PAGE, type CodePage } from './encodings/code-pages.js';
export { isEbcdicEndMark } from './encodings/file-encoding.js';
export {
  blankOf,
  decodeLocal,
  decodeText,
  encodeLocal,
  encodeText,
  findLacking,
  isHostEncoding,
} from './encodings/text.js';
export { decodeTextFile, decodeTextStream, looksLikeHostData, looksLikeText } from './encodings/text-file.js';
export {
  describeFormat,
  hasAsa,
  isFixed,
  isUndefined,
  maxRecordLength,
  RDW_BYTES,
} from './formats/record-format.js';
export { cutIntoRecords, joinWithLengths, splitAtLengths } from './formats/framing.js';
export { joinRecords, splitRecords } from './formats/stored-form.js';
export { elementaryItems } from './layouts/elementary-items.js';
export { NonTextFinder } from './layouts/non-text.js';
export { numericBytes } from './layouts/numeric-bytes.js';
export { ebcdicOrder } from './layouts/field-converter.js';
export { recordConverter, type RecordConverter } from './layouts/record-converter.js';
export { decodeBinary, encodeBinary } from './numbers/binary.js';
export { formatDecimal, parseDecimal } from './numbers/decimal.js';
export { decodePacked, encodePacked } from './numbers/packed.js';
export { decodeZoned, encodeZoned } from './numbers/zoned.js';
export { inPieces, peek } from './streams.js';
export {
  ENVELOPE,
  frameOfEnvelope,
  HOST_OBJECT_MARKS,
  isPacked,
  isZosCard,
  isZosModule,
  OBJECT_MAGIC,
  startsWithObjectMagic,
  ZOS_MARK,
} from './formats/object-magic.js';
export { exportContent, type Export, type ExportOptions } from './transfers/export-content.js';
export {
  importContent,
  type Import,
  type ImportOptions,
  type ImportSummary,
} from './transfers/import-content.js';
export { parseNumber, showNumber } from './fields/number-text.js';
export { decodeNumber } from './numbers/field-number.js';
export { decodeFloat } from './numbers/float.js';
