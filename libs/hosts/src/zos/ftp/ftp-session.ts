import { PassThrough, Readable } from 'node:stream';
import {
  type ByteStream,
  type DatasetRef,
  formatDatasetRef,
  type HostSecret,
  type RecordFormat,
} from '@jobdeck/contracts';
import { codePage, encodeText, translate } from '@jobdeck/records';
import { Client, FTPError, type FTPResponse } from 'basic-ftp';
import { connectionFailure, HostFailure, isFailure, nullIfMissing, signInRefused } from '../../failure.js';
import { trustedBy } from '../connection.js';
import type {
  Consumer,
  HostDataset,
  JobRef,
  JobState,
  NewDataset,
  SpoolEntry,
  ZosSession,
  ZosTarget,
} from '../session.js';
import { blockSizeOf, directoryBlocksFor } from '../space.js';
import {
  failureOf,
  jobIdIn,
  needsLevel2,
  parseDatasets,
  parseJobs,
  parseMembers,
  parseSpoolFiles,
} from './listings.js';
import { inRecordStructure } from './record-structure.js';

const FTP_PORT = 21;
const CARD_COLUMNS = 80;
const SIGN_OFF_MS = 2000;
const ANY_JOB = { FILETYPE: 'JES', JESJOBNAME: '*', JESOWNER: '*', JESSTATUS: 'ALL' };
const DATASETS = { FILETYPE: 'SEQ' };

export class FtpSession implements ZosSession {
  private readonly client: Client;
  /** What SITE and TYPE have set, so that nothing is sent again. */
  private readonly state = new Map<string, string | number>();
  private greeting = '';
  private listing = '';
  private heedsSizes = true;
  /** The list that showed a job as ended, which has its spool files too. */
  private lastJob: { id: string; listing: string } | null = null;

  constructor(
    private readonly target: ZosTarget,
    private readonly user = '',
  ) {
    this.client = new Client(target.settings.timeoutSeconds * 1000);
    this.client.availableListCommands = ['LIST'];
    this.client.parseList = (listing) => {
      this.listing = listing;
      return [];
    };
  }

  get isOpen(): boolean {
    return !this.client.closed;
  }

  async reach(): Promise<void> {
    const { protocol, hostname, port } = new URL(this.target.settings.url);
    const host = hostname.replace(/^\[|\]$/g, '');
    const connect = async (): Promise<void> => {
      this.greeting = (await this.client.connect(host, Number(port || FTP_PORT))).message;
      this.client.ftp.socket.setNoDelay();
      if (protocol === 'ftps:') await this.client.useTLS({ host, ca: trustedBy(this.target) });
    };
    await this.guarded(connect, false);
  }

  async signIn({ user, password, key }: HostSecret): Promise<void> {
    await this.reach();
    await this.guarded(() =>
      this.client.login(user, password ?? key).catch((error: unknown) => {
        throw error instanceof FTPError && error.code === 530 ? signInRefused(user, error.message) : error;
      }),
    );
    if (this.client.ftp.hasTLS) for (const command of ['PBSZ 0', 'PROT P']) await this.send(command);
    await this.send(`SITE SBDATACONN=(${this.target.settings.codePage},ISO8859-1) JESENTRYLIMIT=1024 RDW`);
  }

  interrupt(): void {
    this.client.close();
  }

  async close(): Promise<void> {
    const timer = setTimeout(() => this.interrupt(), SIGN_OFF_MS);
    if (this.isOpen) await this.send('QUIT').catch(() => undefined);
    clearTimeout(timer);
    this.interrupt();
  }

  async about(): Promise<string> {
    if (/JESINTERFACELEVEL is 1/i.test((await this.send('STAT')).message)) throw needsLevel2();
    return this.greeting.split('\n')[0]?.slice('220 '.length).trim() ?? '';
  }

  async submit(cards: string[]): Promise<string> {
    const { codePage: name } = this.target.settings;
    const text = translate(encodeText(`${cards.join('\r\n')}\r\n`, name), codePage(name).toLocal);
    let hasLeft = false;
    function* bytes(): Iterable<Uint8Array> {
      hasLeft = true;
      yield text;
    }
    try {
      const longest = cards.reduce((most, { length }) => Math.max(most, length), CARD_COLUMNS);
      await this.use('A', { FILETYPE: 'JES', JESRECFM: 'F', JESLRECL: longest });
      await this.announce(text.length);
      return jobIdIn(
        (await this.guarded(() => this.client.uploadFrom(Readable.from(bytes()), 'JOB'))).message,
      );
    } catch (error) {
      if (!isFailure(error)) throw error;
      // Only a refusal of the job itself shows that JES does not have it.
      if (hasLeft && !/^answered "5/.test(error.message) && error.kind !== 'unexpected')
        throw new HostFailure('lost', error.message);
      throw !hasLeft && error.kind === 'lost' ? new HostFailure('unreachable', error.message) : error;
    }
  }

  async jobs(filter: { id: string } | { name: string }): Promise<JobState[]> {
    const isOne = 'id' in filter;
    const parameters = isOne ? ANY_JOB : { ...ANY_JOB, JESJOBNAME: filter.name, JESOWNER: this.user };
    const listing = await this.list(parameters, isOne ? filter.id : '');
    this.lastJob = isOne && listing ? { id: filter.id, listing } : null;
    return listing ? parseJobs(listing) : [];
  }

  async spoolFiles({ id }: JobRef): Promise<SpoolEntry[]> {
    const known = this.lastJob?.id === id ? parseSpoolFiles(this.lastJob.listing) : [];
    return known.length > 0 ? known : parseSpoolFiles(await this.list(ANY_JOB, id));
  }

  async readSpool<Result>(job: JobRef, { id }: SpoolEntry, consume: Consumer<Result>): Promise<Result> {
    await this.use('A', ANY_JOB);
    return this.download(`${job.id}.${id}`, consume);
  }

  async readWholeSpool<Result>(job: JobRef, consume: Consumer<Result>): Promise<Result> {
    await this.use('A', ANY_JOB);
    return this.download(`${job.id}.X`, consume);
  }

  /** FTP has no cancel that keeps the output. */
  cancel(job: JobRef): Promise<void> {
    return this.purge(job);
  }

  async purge({ id }: JobRef): Promise<void> {
    await this.use(null, ANY_JOB);
    await this.send(`DELE ${id}`);
  }

  async datasets(pattern: string): Promise<HostDataset[]> {
    const listing = await this.list(DATASETS, `'${pattern}'`);
    const found = listing ? parseDatasets(listing) : [];
    if (!pattern.endsWith('*')) return found.slice(0, 1).map((dataset) => ({ ...dataset, name: pattern }));
    // Some servers leave out the qualifiers that the pattern gave.
    return found.map((dataset) => ({
      ...dataset,
      name: pattern.slice(0, -1) + dataset.name.split('.').at(-1),
    }));
  }

  async members(library: string): Promise<string[]> {
    const listing = await this.list(DATASETS, `'${library}(*)'`);
    return listing ? parseMembers(listing) : [];
  }

  async create({ name, isLibrary, format, tracks, members }: NewDataset): Promise<void> {
    const { unit } = this.target.settings;
    const library = isLibrary ? ` PDSTYPE=PDSE DIRECTORY=${directoryBlocksFor(members)}` : '';
    await this.use(isLibrary ? null : 'I', DATASETS);
    await this.send(
      `SITE RECFM=${format.recfm} LRECL=${format.lrecl} BLKSIZE=${blockSizeOf(format)} ` +
        `UNIT=${unit} TRACKS PRIMARY=${tracks} SECONDARY=${tracks}${library}`,
    );
    if (isLibrary) await this.send(`MKD '${name}'`);
    else await this.guarded(() => this.client.uploadFrom(Readable.from([]), `'${name}'`));
  }

  async remove(ref: DatasetRef): Promise<void> {
    await this.use(null, DATASETS);
    await this.send(`DELE '${formatDatasetRef(ref)}'`);
  }

  async read<Result>(ref: DatasetRef, _format: RecordFormat, consume: Consumer<Result>): Promise<Result> {
    await this.use('I', DATASETS);
    return this.download(`'${formatDatasetRef(ref)}'`, consume);
  }

  async write(ref: DatasetRef, format: RecordFormat, bytes: Buffer | ByteStream): Promise<void> {
    await this.use('I', DATASETS);
    // A server that lacks STRU R, as Jobdeck does, takes descriptor words.
    const isStructured =
      format.recfm.startsWith('V') &&
      (await this.guarded(() => this.client.sendIgnoringError('STRU R'))).code < 300;
    if (Buffer.isBuffer(bytes) && !isStructured) await this.announce(bytes.length);
    const stored = Buffer.isBuffer(bytes) ? Readable.from([bytes]) : bytes;
    const source = Readable.from(isStructured ? inRecordStructure(stored, format) : stored);
    try {
      await this.guarded(() => this.client.uploadFrom(source, `'${formatDatasetRef(ref)}'`));
    } finally {
      if (isStructured && this.isOpen) await this.send('STRU F');
    }
  }

  private async use(type: 'A' | 'I' | null, parameters: Record<string, string | number>): Promise<void> {
    const changed = Object.entries(parameters).filter(([name, value]) => this.state.get(name) !== value);
    if (changed.length > 0) await this.send(`SITE ${changed.map((setting) => setting.join('=')).join(' ')}`);
    for (const [name, value] of changed) this.state.set(name, value);
    if (type === null || this.state.get('TYPE') === type) return;
    await this.send(`TYPE ${type}`);
    this.state.set('TYPE', type);
  }

  /** A server that knows an upload's size need not wait to see that it is whole. One with no use for it is told once. */
  private async announce(bytes: number): Promise<void> {
    if (!this.heedsSizes || bytes === 0) return;
    this.heedsSizes = (await this.guarded(() => this.client.sendIgnoringError(`ALLO ${bytes}`))).code === 200;
  }

  /** Empty if nothing is found. */
  private async list(parameters: Record<string, string>, argument: string): Promise<string> {
    await this.use('A', parameters);
    this.listing = '';
    await this.guarded(() => this.client.list(argument)).catch(nullIfMissing);
    return this.listing.trim() && this.listing;
  }

  /** The bytes end only once the server has said that they are complete. */
  private async download<Result>(path: string, consume: Consumer<Result>): Promise<Result> {
    const pipe = new PassThrough();
    const transfer = this.guarded(() => this.client.downloadTo(pipe, path));
    let isOver = false;
    transfer.finally(() => (isOver = true)).catch(() => undefined);
    async function* bytes(): ByteStream {
      try {
        yield* pipe as ByteStream;
      } catch (error) {
        throw connectionFailure(error, true);
      }
      await transfer;
    }
    try {
      return await consume(bytes());
    } finally {
      if (!isOver) this.interrupt();
    }
  }

  /** No name can end a command and begin another. */
  private send(command: string): Promise<FTPResponse> {
    if (/[\r\n\0]/.test(command)) throw new Error('An FTP command has a line end in it');
    return this.guarded(() => this.client.send(command));
  }

  private async guarded<Result>(work: () => Promise<Result>, mayHaveArrived = true): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      const failure =
        error instanceof FTPError
          ? failureOf(error.code, error.message)
          : connectionFailure(error, mayHaveArrived);
      if (failure.isOutage || failure.kind === 'expired') this.interrupt();
      throw failure;
    }
  }
}
