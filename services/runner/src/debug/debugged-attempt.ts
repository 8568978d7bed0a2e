import {
  type Assignment,
  attemptMessages,
  debuggeeMessages as debuggee,
  debugLinks,
  type DebugOrders,
  type DebugSession,
  type JournalEntry,
  JobdeckError,
  messageOf,
  type PlanStep,
  schedulerMessages,
  type ToRunner,
} from '@jobdeck/contracts';
import { Adapter, coverageOf, JobDebugger } from '@jobdeck/debugger';
import {
  type DebuggedStep,
  type Debugging,
  type JobCatalog,
  type Probe,
  type StepDebugger,
  overriding,
} from '@jobdeck/engine';
import { type Bus, type Chores, isOutage, type Links, type Settings, throughOutage } from '@jobdeck/platform';
import type { Lease } from '../lease.js';
import { PATIENCE_SECONDS } from '../remote-catalog.js';
import { ClientLink } from './client-link.js';
import { Production } from './production.js';
import { recordingInputs, replaying } from './replay.js';

const NO_ORDERS: DebugOrders = { session: null, entryPoints: [] };
const ORDERS_CALL = { timeoutSeconds: 5 };

export interface Surroundings {
  bus: Bus;
  links: Links;
  chores: Chores;
  settings: Settings;
  /** A job in the debugger's pool takes none of the runner's slots. */
  onPooled: (isPooled: boolean) => void;
}

/** Makes one attempt at a job open to debuggers: it hears their gateways, and guards what the job commits. */
export class DebuggedAttempt implements Debugging {
  /** The user's cancel, or a debugger's. */
  readonly cancel: AbortSignal;
  private readonly debugger: JobDebugger;
  private readonly production: Production;
  private readonly clients = new Map<string, ClientLink>();
  private readonly stopListening: () => void;
  /** The latest. Production stays guarded after it has ended, since it may have changed the job's data. */
  private session: DebugSession | null = null;
  private programStep = 0;
  private committedStep = 0;
  private isPooled = false;
  private isClosed = false;
  private remembering: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly around: Surroundings,
    private readonly assignment: Assignment,
    private readonly lease: Lease,
  ) {
    const settings = around.settings.site.debug;
    const terminated = new AbortController();
    this.cancel = eitherOf(lease.cancel, terminated.signal);
    this.production = new Production(settings.productionDatasets);
    this.debugger = new JobDebugger({
      settings,
      ending: eitherOf(this.cancel, lease.abandon),
      orders: () => this.orders(),
      entryPointHit: async (id) => {
        await this.pool(true);
        await around.bus.call(debuggee.hit, lease, { id });
      },
      released: () => around.chores.start("leave the debugger's pool", this.pool(false)),
      cancel: () => terminated.abort(),
    });
    this.stopListening = around.links.listen<ToRunner>(debugLinks.toRunner(assignment.job.id), (frame) =>
      this.receive(frame),
    );
  }

  catalogFrom(catalog: JobCatalog): JobCatalog {
    const { replay } = this.assignment.plan;
    if (replay)
      return replaying(catalog, () => this.around.bus.call(attemptMessages.replay, this.lease, replay));
    const recording = recordingInputs(catalog, (step) => step === this.programStep);
    return overriding(recording, {
      commit: async (entry) => {
        await this.guard(entry);
        if (entry.kind === 'step') this.committedStep = entry.step;
        this.debugger.plainStep = null;
        await recording.commit(entry);
      },
    });
  }

  debuggerFor(step: DebuggedStep): Promise<StepDebugger | null> {
    this.programStep = step.step.number;
    return this.debugger.debuggerFor(step);
  }

  async covered({ number }: PlanStep, counts: [Probe, number][]): Promise<void> {
    const input = { step: number, files: coverageOf(counts) };
    await this.patiently(() => this.around.bus.call(debuggee.covered, this.lease, input));
  }

  close(): void {
    this.stopListening();
    this.debugger.close();
    if (this.isPooled) this.around.onPooled(false);
    [this.isPooled, this.isClosed] = [false, true];
    for (const client of this.clients.values()) {
      client.send({ kind: 'attempt-ended' });
      client.close();
    }
  }

  /** Jobs do not depend on the debug service: while it is down, they pass their entry points. */
  private orders(): Promise<DebugOrders> {
    return this.around.bus.call(debuggee.orders, this.lease, {}, ORDERS_CALL).catch((error: unknown) => {
      if (isOutage(error)) return NO_ORDERS;
      throw error;
    });
  }

  /** The entry is changed in place, so that the engine goes on from what was really committed. */
  private async guard(entry: JournalEntry): Promise<void> {
    if (!this.production.isChangedBy(entry)) return;
    const session = this.session ?? (await this.orders()).session;
    if (session && !session.updatesProduction) this.production.refuse(entry, this.assignment.plan);
  }

  private receive(frame: ToRunner): void {
    const known = this.clients.get(frame.client);
    if (frame.kind === 'message') return known?.adapter?.handleMessage(frame.message);
    if (frame.kind === 'gone') return this.drop(frame.client);
    if (known) return known.greeted();
    const client = new ClientLink(this.around.links, frame.client, () => this.drop(frame.client));
    this.clients.set(frame.client, client);
    this.admit(client, frame.session).catch((error: unknown) =>
      error instanceof JobdeckError
        ? client.end(`${error.message} ${error.remedy}`, error.code)
        : client.end(messageOf(error)),
    );
  }

  private async admit(client: ClientLink, id: string): Promise<void> {
    const { bus, chores } = this.around;
    const session = await bus.call(debuggee.session, this.lease, { session: id });
    const objection = this.objectionTo(session);
    if (objection) return client.end(objection, 'wrong-state');
    await this.pool(true).catch((error: unknown) => {
      if (!this.debugger.isInSession) this.debugger.release(session.isLaunched);
      throw error;
    });
    this.session = session;
    client.adapter = new Adapter(this.debugger, {
      session,
      send: (message) => client.send({ kind: 'message', message }),
      end: (reason) => client.end(reason),
      recall: async (program) =>
        (await bus.call(debuggee.recall, this.lease, { session: id, program })).stops,
      remember: (program, stops) => {
        const save = (): Promise<unknown> =>
          bus.call(debuggee.remember, this.lease, { session: id, program, stops });
        chores.start('remember breakpoints', (this.remembering = this.remembering.then(save, save)));
      },
    });
    client.greeted();
  }

  private objectionTo({ updatesProduction, isLaunched }: DebugSession): string | null {
    const { plainStep } = this.debugger;
    const { plan } = this.assignment;
    if (plainStep)
      return `The step ${plainStep} is running, and was not built with TEST. Compile it with TEST, or set an entry point.`;
    const isUnderWay = !isLaunched && !this.session && !plan.replay;
    return isUnderWay && !updatesProduction
      ? this.production.objectionTo(plan, this.committedStep + 1)
      : null;
  }

  private drop(id: string): void {
    const client = this.clients.get(id);
    if (client?.adapter) this.debugger.lose(client.adapter);
    client?.close();
    this.clients.delete(id);
  }

  private async pool(isPooled: boolean): Promise<void> {
    if (isPooled === this.isPooled) return;
    await this.around.bus.call(schedulerMessages.pool, this.lease, { isPooled });
    if (isPooled !== this.isPooled && !this.isClosed) this.around.onPooled((this.isPooled = isPooled));
  }

  private patiently<Result>(work: () => Promise<Result>): Promise<Result> {
    return throughOutage(work, { seconds: PATIENCE_SECONDS, signal: this.lease.abandon });
  }
}

/** For signals that end with the attempt. Node keeps the result of `AbortSignal.any` for ever while it has a listener. */
function eitherOf(...signals: AbortSignal[]): AbortSignal {
  const either = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) either.abort(signal.reason);
    else signal.addEventListener('abort', () => either.abort(signal.reason));
  }
  return either.signal;
}
