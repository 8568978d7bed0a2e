import type { Debugging, Probe, StepDebugger, Stop } from '../../../debugging.js';
import type { SandboxCommand, SandboxProcess } from '../../../sandbox/sandbox.js';
import { toPrintable } from '../../printer.js';
import { StepAbend, type StepContext } from '../../program.js';
import type { LoadModule, Unit } from '../objects/unit.js';
import { Gdb, gdbCommand } from './gdb.js';
import { LiveOutput } from './live-output.js';
import { MOST_PROBES, ProbeFile } from './probe-file.js';
import { isBuiltForTest, rebuild } from './rebuild.js';
import { readStopReport } from './stop-report.js';

/** The report of an abend can arrive after gdb's notice. A SIGTRAP of the program's own has no report. */
const REPORT_WAIT_MS = 10_000;
/** What the launcher's buffer for an answer holds. */
const LONGEST_ANSWER = 2000;

/** A step whose programs are rebuilt with probes, for a debugger or to count coverage. */
export class ProbedRun {
  readonly output = new LiveOutput((line) => this.user?.displayed(line));
  private readonly probes: Probe[] = [];
  private readonly file: ProbeFile;
  private gdb?: Gdb;
  private announced: Stop | null = null;
  private onAnnounced = (): void => undefined;
  private readonly cancel = (): void => this.file.cancel();

  private constructor(
    private readonly step: StepContext,
    private readonly debugging: Debugging,
    private readonly user: StepDebugger | null,
  ) {
    this.file = new ProbeFile(step.directory);
    if (user) step.signal.addEventListener('abort', this.cancel);
    const gdb = (): Gdb => this.gdb as Gdb;
    user?.started({
      order: (orders) =>
        this.file.order({ ...orders, answersAccept: orders.answersAccept && !step.dd('SYSIN') }),
      step: (stepping) => this.file.step(stepping),
      read: (address, length) => gdb().read(address, length),
      write: (address, bytes) => gdb().write(address, bytes),
    });
  }

  /** Null if the step is to run as it was built. */
  static async open(step: StepContext, { units }: LoadModule): Promise<ProbedRun | null> {
    const { debugging } = step;
    if (!debugging) return null;
    const user = await debugging.debuggerFor({
      step: step.step,
      isBuiltForTest: units.some(isBuiltForTest),
      log: (line) => step.log(line),
    });
    return user || step.countsCoverage ? new ProbedRun(step, debugging, user) : null;
  }

  /** The code to load for a unit. */
  async codeOf(unit: Unit): Promise<Buffer> {
    const rebuilt = await rebuild(this.step, unit, this.probes.length);
    if (!rebuilt || this.probes.length + rebuilt.probes.length > MOST_PROBES) {
      const message = `${unit.definitions[0]?.name} could not be rebuilt for the debugger, so it runs with no stops and no coverage.`;
      this.step.log(`JDK4040I ${message}`);
      this.user?.remark(message);
      return unit.code;
    }
    for (const probe of rebuilt.probes) this.probes.push(probe);
    this.user?.loaded(rebuilt);
    return rebuilt.code;
  }

  /** The first module is loaded, and a debugger may want to set its breakpoints. */
  async ready(): Promise<void> {
    await this.user?.ready();
  }

  /** Under gdb, the program's own standard output joins its standard error. */
  spawn(command: SandboxCommand): Omit<SandboxProcess, 'stdout'> & Partial<SandboxProcess> {
    if (!this.user) return this.step.sandbox.spawn(command);
    const underGdb = { ...command, ...gdbCommand(command.command), takesInput: true };
    const { stdout, ...child } = this.step.sandbox.spawn(underGdb);
    if (child.stdin) this.gdb = new Gdb(child.stdin, stdout, () => void this.hold());
    void this.gdb?.run();
    return child;
  }

  /** The launcher says where it is just before it stops. */
  stopping(report: Buffer, outcome: number | StepAbend | null): void {
    const { reason, traps, threads } = readStopReport(report, this.probes);
    const failure = reason === 'abend' && outcome instanceof StepAbend ? outcome : null;
    const abend = failure && { code: failure.abend.code, message: failure.message };
    this.announced = { hasStepped: reason === 'step', traps, abend, threads };
    this.onAnnounced();
  }

  async accept(): Promise<Buffer> {
    const { signal } = this.step;
    const text = await new Promise<string>((resolve) => {
      const giveUp = (): void => resolve('');
      if (signal.aborted || !this.user) return giveUp();
      signal.addEventListener('abort', giveUp);
      void this.user
        .accept()
        .then(resolve)
        .finally(() => signal.removeEventListener('abort', giveUp));
    });
    return toPrintable(text.slice(0, LONGEST_ANSWER));
  }

  async close(): Promise<void> {
    this.step.signal.removeEventListener('abort', this.cancel);
    const counts = this.step.countsCoverage ? this.file.counts(this.probes.length) : null;
    this.file.close();
    this.output.flush();
    this.user?.ended();
    if (!counts) return;
    await this.debugging.covered(
      this.step.step,
      this.probes.map((probe) => [probe, counts[probe.number] ?? 0]),
    );
  }

  private async hold(): Promise<void> {
    if (!this.announced) {
      await new Promise<void>((resolve) => {
        this.onAnnounced = resolve;
        setTimeout(resolve, REPORT_WAIT_MS).unref();
      });
    }
    const stop = this.announced;
    this.announced = null;
    this.output.flush();
    if (stop) await this.user?.stopped(stop);
    await this.gdb?.resume();
  }
}
