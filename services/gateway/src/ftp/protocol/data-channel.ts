import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { TLSSocket } from 'node:tls';
import { type ByteStream, JobdeckError } from '@jobdeck/contracts';
import type { DoorSettings } from '../door-settings.js';
import type { ControlChannel } from './control-channel.js';
import type { DataPort } from './data-ports.js';
import { ReceivingTlsSocket } from './receiving-tls-socket.js';
import { FtpRefusal, reply } from './replies.js';
import { quiet, succeeds } from './sockets.js';

const CONNECT_SECONDS = 30;
/** A client that is still sending reads no refusal until the rest has been taken from it. */
const LINGER_MS = 5000;
/** A client that dies closes both connections, which looks like the end of its file until the second is seen. */
const LAST_WORD_MS = 30;

/** A session's data connections: one for each transfer. */
export class DataChannel {
  isProtected = false;
  /** From ALLO, for the next transfer. */
  announcedBytes: number | null = null;
  private port: DataPort | null = null;
  private socket: Socket | null = null;
  private lingering: Socket | null = null;
  private stop = new AbortController();

  constructor(
    private readonly control: ControlChannel,
    private readonly settings: DoorSettings,
  ) {}

  /** Aborts when the client gives up the present command, or goes. */
  get signal(): AbortSignal {
    return this.stop.signal;
  }

  /** By an ABOR or the end of the session, and not by a limit. */
  get wasGivenUp(): boolean {
    return this.signal.aborted && typeof this.signal.reason !== 'string';
  }

  use(port: DataPort): void {
    this.release();
    this.port = port;
  }

  /** To be asked before a transfer has any effect. */
  requireReady(): DataPort {
    if (this.settings.requiresTls && !this.isProtected)
      throw new FtpRefusal(521, 'Data connections must be encrypted. Send PBSZ 0 and PROT P.');
    if (this.port) return this.port;
    throw new FtpRefusal(425, 'There is no data connection. Send PASV or EPSV first.');
  }

  /** The transfer opens with the first chunk, so what fails before that is a plain refusal. */
  async send(opening: string[], bytes: ByteStream): Promise<void> {
    let opened: Socket | undefined;
    for await (const chunk of bytes) {
      const socket = (opened ??= await this.open(opening, 'out'));
      if (chunk.length > 0) await this.complete(socket, (done) => socket.write(chunk, done));
    }
    const socket = opened ?? (await this.open(opening, 'out'));
    await this.complete(socket, (done) => socket.end(done));
  }

  /** The stream throws unless the client ends it in good order, so that no part is taken for the whole. */
  async receive<Result>(opening: string[], consume: (bytes: ByteStream) => Promise<Result>): Promise<Result> {
    const socket = await this.open(opening, 'in');
    let breach: FtpRefusal | undefined;
    const bytes = this.chunksOf(socket, () => (breach = this.brokenOff('Nothing was changed.')));
    return consume(bytes).catch((error: unknown) => Promise.reject(breach ?? (error as Error)));
  }

  abort(): void {
    this.stop.abort();
    this.socket?.destroy();
    this.port?.close()?.destroy();
    this.port = null;
  }

  /** Ends a transfer, once the client has its reply. */
  release(): void {
    const raw = this.port?.close();
    const socket = this.socket ?? raw;
    [this.port, this.socket] = [null, null];
    if (this.signal.aborted && !this.control.isClosed) this.stop = new AbortController();
    if (!socket) return;
    this.lingering?.destroy();
    this.lingering = socket.resume();
    setTimeout(() => socket.destroy(), LINGER_MS).unref();
  }

  private async open(opening: string[], direction: 'in' | 'out'): Promise<Socket> {
    if (this.signal.aborted) throw this.brokenOff();
    const port = this.requireReady();
    await this.control.send(reply(125, ...opening));
    const deadline = setTimeout(() => port.close()?.destroy(), CONNECT_SECONDS * 1000);
    try {
      const raw = await port.connection();
      const socket = raw && !raw.destroyed ? await this.protect(raw, direction) : null;
      if (socket) return socket;
    } finally {
      clearTimeout(deadline);
    }
    if (this.signal.aborted) throw this.brokenOff();
    throw new FtpRefusal(
      425,
      `The data connection could not be opened. It must be with ${this.control.peer}, ${this.isProtected ? 'under' : 'without'} TLS, within ${CONNECT_SECONDS} s.`,
    );
  }

  private async protect(raw: Socket, direction: 'in' | 'out'): Promise<Socket | null> {
    const secureContext = this.isProtected ? this.settings.tls : undefined;
    if (!secureContext) return (this.socket = raw);
    const socket = quiet(
      direction === 'in'
        ? new ReceivingTlsSocket(raw, secureContext)
        : new TLSSocket(raw, { isServer: true, secureContext }),
    );
    this.socket = socket;
    const handshake = succeeds(socket, (done) =>
      socket.once('secure', done).once('end', () => done(this.brokenOff())),
    );
    return (await handshake) ? socket : null;
  }

  private async *chunksOf(socket: Socket, onBreach: () => void): ByteStream {
    const chunks = socket.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer, undefined>;
    try {
      for (let length = 0; ;) {
        const next = await this.patiently(socket, chunks.next()).catch(() => null);
        length += next?.value?.length ?? 0;
        if (next?.value) yield next.value;
        else if (next && (await this.hasEndedWell(socket, length))) return;
        else break;
      }
    } finally {
      await chunks.return?.();
      socket.resume();
    }
    onBreach();
    throw new JobdeckError('invalid-request', 'The upload broke off.', { remedy: 'Send it again.' });
  }

  private async hasEndedWell(socket: Socket, length: number): Promise<boolean> {
    // Node may report a reset that follows data as a plain end. Writing nothing brings it to light.
    const isWhole =
      socket instanceof ReceivingTlsSocket
        ? socket.wasClosedByClient
        : await succeeds(socket, (done) => socket.write(Buffer.alloc(0), done));
    socket.end();
    // A client that has sent just what it announced has not died halfway.
    if (length !== this.announcedBytes) await sleep(LAST_WORD_MS);
    // A timer runs before the sockets are read, and in a busy process they may have news.
    await new Promise(setImmediate);
    return isWhole && !this.signal.aborted;
  }

  private async complete(socket: Socket, start: Parameters<typeof succeeds>[1]): Promise<void> {
    if (!(await this.patiently(socket, succeeds(socket, start))) || this.signal.aborted)
      throw this.brokenOff();
  }

  private patiently<Result>(socket: Socket, progress: Promise<Result>): Promise<Result> {
    const { idleSeconds } = this.settings;
    const stalled = (): void => {
      this.stop.abort(`Nothing moved for ${idleSeconds} s (ftp.idleSeconds).`);
      socket.destroy();
    };
    const timer = setTimeout(stalled, idleSeconds * 1000);
    return progress.finally(() => clearTimeout(timer));
  }

  private brokenOff(...effects: string[]): FtpRefusal {
    const cause = typeof this.signal.reason === 'string' ? [this.signal.reason] : [];
    return new FtpRefusal(426, ['The transfer broke off.', ...cause, ...effects].join(' '));
  }
}
