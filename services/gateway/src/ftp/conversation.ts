import { ERROR_KINDS } from '@jobdeck/contracts';
import { type Audit, currentTraceId, type Drain, inNewTrace, type Log, toFault } from '@jobdeck/platform';
import type { Session } from '../sign-in/session.js';
import type { Sessions } from '../sign-in/sessions.js';
import type { Strangers } from '../sign-in/strangers.js';
import { homeOf, prefixOf } from './datasets/names.js';
import type { DoorSettings } from './door-settings.js';
import { openCommands, secureControl } from './open-commands.js';
import { portCommands } from './port-commands.js';
import type { Command } from './protocol/command-reader.js';
import type { ControlChannel } from './protocol/control-channel.js';
import { DataChannel } from './protocol/data-channel.js';
import { FtpRefusal, type Reply, reply, replyToFault } from './protocol/replies.js';
import type { ServiceCommands } from './service-commands.js';
import { SETTING_COMMANDS } from './setting-commands.js';
import type { Handlers, Workplace } from './workplace.js';

export const STOPPING = 'The server is stopping.';
const MAX_FAILED_SIGN_INS = 3;
const TRANSFERS = ['LIST', 'NLST', 'RETR', 'STOR', 'APPE'];
/** What older clients, such as that of Windows, send. */
const SYNONYMS: Partial<Record<string, string>> = {
  XCWD: 'CWD',
  XCUP: 'CDUP',
  XPWD: 'PWD',
  XMKD: 'MKD',
  XRMD: 'RMD',
  XSTA: 'STAT',
};

/** What all conversations of a door share. */
export interface Door {
  settings: DoorSettings;
  sessions: Sessions;
  strangers: Strangers;
  audit: Audit;
  log: Log;
  drain: Drain;
  commands: ServiceCommands;
  sessionsOf(user: string): number;
}

/** One client, from the greeting to the end of its connection. */
export class Conversation {
  private readonly data: DataChannel;
  private readonly openCommands: ReturnType<typeof openCommands>;
  private readonly localCommands: Handlers;
  private place: Workplace | null = null;
  private claimedUser: string | null = null;
  private failedSignIns = 0;
  private deadline: NodeJS.Timeout | undefined;
  private stopWatching = (): void => undefined;

  constructor(
    private readonly control: ControlChannel,
    private readonly door: Door,
  ) {
    this.data = new DataChannel(control, door.settings);
    this.openCommands = openCommands(control, this.data, door.settings);
    this.localCommands = { ...SETTING_COMMANDS, ...portCommands(control, door.settings, door.audit) };
    control.onInterrupt = () => this.data.abort();
  }

  get user(): string | undefined {
    return this.place?.session.user;
  }

  async run(): Promise<void> {
    const { signInSeconds, idleSeconds } = this.door.settings;
    this.endAfter(signInSeconds, `No sign-in within ${signInSeconds} s (ftp.signInSeconds).`);
    try {
      await this.control.send(greeting(idleSeconds));
      for (let command; (command = await this.control.next());) {
        if (this.door.drain.begun.aborted) return this.end(STOPPING);
        if (this.place) clearTimeout(this.deadline);
        const verb = SYNONYMS[command.verb] ?? command.verb;
        const answer = await this.door.drain
          .waitFor(this.answer({ ...command, verb }))
          .catch((error: unknown) => this.refusalOf(error));
        if (this.place) this.endAfter(idleSeconds, `No command for ${idleSeconds} s (ftp.idleSeconds).`);
        if (answer) await this.control.send(answer);
        if (TRANSFERS.includes(verb) || verb === 'ABOR') this.data.release();
        if (TRANSFERS.includes(verb)) this.data.announcedBytes = null;
        if (this.place && verb !== 'RNFR') this.place.renaming = null;
      }
    } finally {
      clearTimeout(this.deadline);
      this.stopWatching();
      this.control.close();
      this.data.abort();
    }
  }

  /** A transfer that is under way breaks off. */
  end(reason: string): void {
    this.control.close(reply(421, `${reason} Closing the connection.`));
  }

  private endAfter(seconds: number, reason: string): void {
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => this.end(reason), seconds * 1000);
  }

  /** Nothing, if the command has sent its reply itself. */
  private async answer({ verb, argument }: Command): Promise<Reply | void> {
    if (verb === 'QUIT') return this.control.close(reply(221, 'Quit command received. Goodbye.'));
    if (verb === 'NOOP') return reply(200, 'OK');
    if (!this.place) return this.answerStranger(verb, argument);
    if (['AUTH', 'USER', 'PASS'].includes(verb))
      return reply(503, `${this.user} is logged on. Connect again to change the user or start TLS.`);
    return this.openCommands[verb]?.(argument.trim()) ?? this.answerUser(this.place, verb, argument.trim());
  }

  private async answerStranger(verb: string, argument: string): Promise<Reply | void> {
    const { settings } = this.door;
    const { claimedUser } = this;
    this.claimedUser = null;
    if (verb === 'AUTH') return secureControl(this.control, argument.trim(), settings);
    if (verb === 'USER') {
      if (settings.requiresTls && !this.control.isEncrypted)
        return this.turnAway(
          verb,
          reply(534, 'This server takes passwords only over TLS. Send AUTH TLS first.'),
        );
      this.claimedUser = argument.trim();
      return reply(331, 'Send password please.');
    }
    const notSignedIn = reply(530, 'Not logged in. Send USER and PASS.');
    if (this.door.commands.SEQ[verb]) return this.turnAway(verb, notSignedIn);
    if (verb !== 'PASS') return this.openCommands[verb]?.(argument.trim()) ?? notSignedIn;
    if (claimedUser === null) return reply(503, 'Send USER first.');
    const answer = await this.traced(verb, () => this.signIn(claimedUser, argument));
    if (this.place || ++this.failedSignIns < MAX_FAILED_SIGN_INS) return answer;
    this.control.close(answer);
  }

  private turnAway(verb: string, refusal: Reply): Reply {
    this.door.strangers.refused(this.control.peer, `FTP ${verb}: ${refusal.lines.join(' ')}`);
    return refusal;
  }

  private async signIn(user: string, password: string): Promise<Reply> {
    const { settings, sessions, audit } = this.door;
    const { application, maxSessionsPerUser, initialParameters } = settings;
    const { session } = await sessions.open({ user, password, application }, this.control.peer);
    if (this.door.sessionsOf(session.user) >= maxSessionsPerUser) {
      const reason = `${session.user} has reached the limit of ${maxSessionsPerUser} sessions (ftp.maxSessionsPerUser).`;
      audit.record('refusal', session.user, reason, this.control.peer);
      this.end(reason);
      return reply(421, reason);
    }
    const directory = homeOf(session.user);
    this.place = {
      session,
      data: this.data,
      parameters: initialParameters,
      directory,
      isBinary: false,
      renaming: null,
    };
    this.stopWatching = session.watch(() => this.endRevoked(session));
    return reply(230, `${session.user} is logged on.  Working directory is "${prefixOf(directory)}".`);
  }

  private async answerUser(place: Workplace, verb: string, argument: string): Promise<Reply> {
    this.door.sessions.admitRequest(place.session);
    const local = this.localCommands[verb];
    if (local) return local(place, argument);
    const { fileType } = place.parameters;
    const handler = this.door.commands[fileType][verb];
    if (!handler) {
      const mode = this.door.commands.SEQ[verb] ? ` with FILETYPE=${fileType}` : '';
      return reply(502, `${verb} is not supported${mode}. HELP lists the commands.`);
    }
    if (TRANSFERS.includes(verb)) this.data.requireReady();
    return this.traced(verb, async () => {
      await place.session.renewed();
      return handler(place, argument);
    });
  }

  private traced(verb: string, work: () => Promise<Reply>): Promise<Reply> {
    return inNewTrace(`FTP ${verb}`, () => work().catch((error: unknown) => this.refusalOf(error)));
  }

  private refusalOf(error: unknown): Reply {
    if (error instanceof FtpRefusal) return error;
    const fault = toFault(error, 'gateway', this.door.log);
    if (this.place && ERROR_KINDS[fault.code].status === 401) this.endRevoked(this.place.session);
    const { code, lines } = replyToFault(fault);
    return reply(code, ...(fault.code === 'internal' ? [`Trace id: ${currentTraceId()}`] : []), ...lines);
  }

  private endRevoked({ user }: Session): void {
    this.end(`The sign-in of ${user} is no longer valid.`);
  }
}

/** Clients recognize a z/OS server by the first words. */
function greeting(idleSeconds: number): Reply {
  const [date, time] = new Date().toISOString().split(/[T.]/);
  return reply(
    220,
    `FTPD1 IBM FTP CS V2R5 at JOBDECK, ${time} on ${date}.`,
    'This is Jobdeck, which answers as that server does.',
    `Connection will close if idle for more than ${idleSeconds} seconds.`,
  );
}
