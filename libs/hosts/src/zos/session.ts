/** What z/OSMF and FTP both offer. Everything else about z/OS is written against this. */
import type { ByteStream, DatasetRef, RecordFormat, ZosSettings } from '@jobdeck/contracts';
import type { Endpoint, Session } from '../target-kind.js';
import type { Visit } from '../visit.js';

export interface JobRef {
  name: string;
  id: string;
}

export interface JobState extends JobRef {
  /** In the host's own word. */
  status: string;
  /** As z/OSMF words it. Null until the end, and where the host does not say. */
  result: string | null;
}

export interface SpoolEntry {
  id: number;
  ddName: string;
  step: string | null;
  procStep: string | null;
  outputClass: string;
  /** Null where the host does not say. */
  hasAsa: boolean | null;
}

export interface HostDataset {
  name: string;
  isLibrary: boolean;
  /** Null for what has no records to copy, such as a cluster, a group or a migrated data set. */
  format: RecordFormat | null;
}

export interface NewDataset extends HostDataset {
  format: RecordFormat;
  tracks: number;
  members: number;
}

export type Consumer<Result> = (bytes: ByteStream) => Promise<Result>;

/** Data sets travel as host bytes in Jobdeck's stored form, and spool files as text. */
export interface ZosSession extends Session {
  /** Which system this is. It fails if the server lacks something that Jobdeck needs. */
  about(): Promise<string>;
  /** Gives the job's id. A failure is `lost` or `unexpected` if, and only if, the host may have the job. */
  submit(cards: string[]): Promise<string>;
  /** By id among everyone's, or by name among the user's own. */
  jobs(filter: { id: string } | { name: string }): Promise<JobState[]>;
  /** It may be empty until the job has ended. */
  spoolFiles(job: JobRef): Promise<SpoolEntry[]>;
  readSpool<Result>(job: JobRef, file: SpoolEntry, consume: Consumer<Result>): Promise<Result>;
  /** Every file, with a mark after each. Only where a file of its own costs a connection. */
  readWholeSpool?<Result>(job: JobRef, consume: Consumer<Result>): Promise<Result>;
  /** Some hosts also purge it. */
  cancel(job: JobRef): Promise<void>;
  purge(job: JobRef): Promise<void>;

  /** A name, or one that ends with `.*`. */
  datasets(pattern: string): Promise<HostDataset[]>;
  members(library: string): Promise<string[]>;
  create(dataset: NewDataset): Promise<void>;
  remove(ref: DatasetRef): Promise<void>;
  read<Result>(ref: DatasetRef, format: RecordFormat, consume: Consumer<Result>): Promise<Result>;
  write(ref: DatasetRef, format: RecordFormat, bytes: Buffer | ByteStream): Promise<void>;
}

export type ZosTarget = Endpoint<ZosSettings>;
export type ZosVisit = Visit<ZosSession>;

export function zosSettingsOf({ target }: { target: Endpoint }): ZosSettings {
  if (target.settings.kind === 'ibmi') throw new Error(`${target.name} is no z/OS`);
  return target.settings;
}
