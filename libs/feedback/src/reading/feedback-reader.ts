import type { ByteStream, Feedback } from '@jobdeck/contracts';
import { JobdeckError } from '@jobdeck/contracts/errors';
import { codePage, DEFAULT_CODE_PAGE } from '@jobdeck/records';
import { FORMATS } from '../formats/index.js';
import { type SourceOptions, Sources } from '../mapping/sources.js';
import { assemble } from './assemble.js';
import type { Format, Reader } from './format.js';
import type { StepHint } from './host-job.js';
import { linesOf } from './lines.js';
import { Report } from './report.js';

export interface FeedbackOptions extends SourceOptions {
  /** Of EBCDIC files. */
  codePage?: string;
}

/** Formats may use the same names for their groups, which one expression must not. */
const ANY_START = new RegExp(
  `^(?:${FORMATS.map(({ starts }) => starts.source.replace(/\(\?<\w+>/g, '(?:')).join('|')})`,
);
/** What FTP and Zowe CLI put between the files of a spool. */
const SEPARATOR =
  /^ ?(?:!! END OF JES SPOOL FILE !!|Spool file: \S+ \(ID #\d+, Step: ([^\s,)]*)(?:, ProcStep: ([^\s)]+))?\))/;
const FORM_FEED = 0x0c;

/** Reads the files of one job or build. The job's own files (JESJCL and the logs) should come first. */
export class FeedbackReader {
  private readonly report: Report;
  private readonly codePage: string;
  /** Those that have seen their format in this file. The one that took a line last is first. */
  private readers: { format: Format; reader: Reader }[] = [];
  private isRecognized = false;

  constructor(options: FeedbackOptions = {}) {
    this.report = new Report(new Sources(options));
    this.codePage = codePage(options.codePage ?? DEFAULT_CODE_PAGE).name;
  }

  /** False if nothing in the file is in a known format. */
  async read(name: string, bytes: ByteStream, step: StepHint | null = null): Promise<boolean> {
    const { report } = this;
    Object.assign(report, { file: name, line: 0, hint: step });
    this.isRecognized = false;
    for await (const lines of linesOf(bytes, this.codePage)) {
      for (const line of lines) {
        report.line++;
        this.readLine(line.charCodeAt(0) === FORM_FEED ? line.slice(1) : line);
      }
    }
    this.endFile();
    return this.isRecognized;
  }

  /** Where a step is in the job whose own files were read last. One that is not known comes last. */
  orderOf(hint: StepHint | null): number {
    const { job } = this.report;
    const step = hint && job.named(hint, () => true);
    return step ? job.steps.indexOf(step) : job.steps.length;
  }

  finish(): Feedback {
    return assemble(this.report);
  }

  private readLine(line: string): void {
    const { readers } = this;
    for (let index = 0; index < readers.length; index++) {
      if (!readers[index]?.reader.read(line)) continue;
      if (index > 0) readers.unshift(...readers.splice(index, 1));
      return;
    }
    // Padding would cost each format's pattern a search of its own.
    const text = line.trimEnd();
    if (text.length <= 1) return;
    const separator = SEPARATOR.exec(text);
    if (separator) {
      const [, name, procStep = null] = separator;
      this.endFile();
      this.report.hint = name ? { name, procStep } : null;
    } else if (ANY_START.test(text)) {
      this.startReader(line);
    }
  }

  private startReader(line: string): void {
    const isNew = (format: Format): boolean => this.readers.every((started) => started.format !== format);
    const format = FORMATS.find((candidate) => candidate.starts.test(line) && isNew(candidate));
    if (!format) return;
    const reader = format.reader(this.report);
    this.readers.unshift({ format, reader });
    reader.read(line);
  }

  private endFile(): void {
    for (const { reader } of this.readers.splice(0)) {
      reader.end();
      this.isRecognized ||= !reader.isMistaken;
    }
  }
}

export function unknownFormat(name: string): JobdeckError {
  return new JobdeckError(
    'invalid-input',
    `${name} is in no known format, so nothing can be said about it.`,
    {
      remedy: `Give one of these: ${FORMATS.map((format) => format.name).join(', ')}.`,
    },
  );
}
