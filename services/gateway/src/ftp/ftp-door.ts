import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { JobdeckError, messageOf } from '@jobdeck/contracts';
import { Audit, Drain, inTrace, Log, Settings } from '@jobdeck/platform';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Sessions } from '../sign-in/sessions.js';
import { Strangers } from '../sign-in/strangers.js';
import { Conversation, type Door, STOPPING } from './conversation.js';
import { readDoorSettings } from './door-settings.js';
import { ControlChannel } from './protocol/control-channel.js';
import { reply } from './protocol/replies.js';
import { ServiceCommands } from './service-commands.js';

/** Answers as z/OS's FTP server does, if JOBDECK_FTP_PORT is set. */
@Injectable()
export class FtpDoor implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly server = createServer();
  private readonly conversations = new Set<Conversation>();
  private readonly door: Door | null;

  constructor(
    commands: ServiceCommands,
    sessions: Sessions,
    strangers: Strangers,
    audit: Audit,
    log: Log,
    drain: Drain,
    all: Settings,
  ) {
    const settings = readDoorSettings(all);
    this.door = settings && {
      settings,
      sessions,
      strangers,
      audit,
      log,
      drain,
      commands,
      sessionsOf: (user) => [...this.conversations].filter((other) => other.user === user).length,
    };
  }

  async onApplicationBootstrap(): Promise<void> {
    const { door, server } = this;
    if (!door) return;
    const { host, port } = door.settings;
    server.on('connection', (socket) => inTrace(undefined, () => this.accept(socket, door)));
    await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
      const message = `The FTP door cannot listen on ${host}:${port}: ${messageOf(cause)}.`;
      throw new JobdeckError('invalid-settings', message, {
        remedy: 'Choose another port or address.',
        cause,
      });
    });
    door.drain.begun.addEventListener('abort', () => server.close());
    server.on('error', (error) => door.log.error('Could not accept an FTP connection', error));
  }

  onModuleDestroy(): void {
    this.server.close();
    for (const conversation of this.conversations) conversation.end(STOPPING);
  }

  private accept(socket: Socket, door: Door): void {
    const { lineBytes, maxSessions } = door.settings;
    const control = new ControlChannel(socket, lineBytes);
    if (this.conversations.size >= maxSessions)
      return control.close(
        reply(421, `All ${maxSessions} sessions are in use (ftp.maxSessions). Try again shortly.`),
      );
    const conversation = new Conversation(control, door);
    this.conversations.add(conversation);
    conversation
      .run()
      .catch((error: unknown) => door.log.error('An FTP session failed', error))
      .finally(() => this.conversations.delete(conversation));
  }
}
