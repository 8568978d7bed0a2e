import { Targets } from '@jobdeck/hosts';
import {
  Bus,
  Chores,
  Drain,
  inTrace,
  Notices,
  ServiceCredential,
  Settings,
  throughOutage,
} from '@jobdeck/platform';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { PATIENCE_SECONDS } from '../remote-catalog.js';

const CHORE_SECONDS = 5;

/** Connects the library of hosts to the other services. */
@Injectable()
export class RunnerTargets implements OnApplicationBootstrap, OnModuleDestroy {
  private made: Targets | undefined;
  private readonly stopping = new AbortController();

  constructor(
    private readonly bus: Bus,
    private readonly credential: ServiceCredential,
    private readonly notices: Notices,
    private readonly chores: Chores,
    private readonly drain: Drain,
    private readonly settings: Settings,
  ) {}

  get targets(): Targets {
    const patience = { seconds: PATIENCE_SECONDS, signal: this.stopping.signal };
    return (this.made ??= new Targets({
      site: this.settings.site,
      call: (message, input) =>
        throughOutage(async () => this.bus.call(message, await this.credential.get(), input), patience),
      listen: (subject, onNotice) => this.notices.listen(subject, onNotice),
      start: (name, work) => this.chores.start(name, work),
      finish: (name, work) => this.chores.start(name, this.drain.waitFor(work)),
      read: (reference) => this.settings.read(reference),
    }));
  }

  onApplicationBootstrap(): void {
    const rests = Object.values(this.settings.site.targets).map(({ restSeconds }) => restSeconds);
    if (rests.length === 0) return;
    this.chores.every(Math.min(CHORE_SECONDS, ...rests), 'look after the targets', () =>
      inTrace(undefined, () => this.targets.doChores()),
    );
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.made?.close();
  }
}
