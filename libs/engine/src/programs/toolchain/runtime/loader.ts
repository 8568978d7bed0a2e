import { buffer } from 'node:stream/consumers';
import { isZosModule, startsWithObjectMagic } from '@jobdeck/records';
import { writeStepFile } from '../../../sandbox/step-files.js';
import type { Source, StepContext } from '../../program.js';
import { ProbedRun } from '../debug/probed-run.js';
import { readEnvelope, UnusableEnvelope } from '../objects/envelope.js';
import { externalName, resolveSymbol, RUNTIME_SERVICES } from '../objects/symbols.js';
import type { LoadModule, Unit } from '../objects/unit.js';
import { ChannelDamaged } from './channel.js';
import { callNotFound, notExecutable, unresolvedCall } from './messages.js';

interface Loaded extends LoadModule {
  /** Its units have the numbers from this one on. */
  firstUnit: number;
}

const MEMBER_NAME = /^[A-Z@#$][A-Z0-9@#$]{0,7}$/;

/** The modules of one step. Its answers are those that `load_entry` in calls.c reads. */
export class Loader {
  private readonly units: { unit: Unit; module: Loaded }[] = [];
  private readonly byName = new Map<string, Loaded>();

  /** Set by `start`, if the step is debugged or its coverage is counted. */
  probed: ProbedRun | null = null;

  constructor(private readonly step: StepContext) {}

  /** The launcher counts units from 1. */
  unit(number: number): Unit | undefined {
    return this.units[number - 1]?.unit;
  }

  async start(source: Source): Promise<string> {
    const first = await readModule(source);
    this.probed = await ProbedRun.open(this.step, first);
    const module = await this.load(first);
    this.byName.set(this.step.step.program, module);
    return this.answer(module, module.entry, 'c');
  }

  /** Empty if there is no such program and the CALL has ON EXCEPTION. */
  async call(caller: number, name: string, isLiteral: boolean, mustExist: boolean): Promise<string> {
    const from = this.units[caller - 1];
    const member = externalName(name);
    const isStatic = from !== undefined && isLiteral && !from.unit.callsDynamically;
    const bound = isStatic && this.answer(from.module, name, 'cobol');
    if (bound) return bound;
    const module = isStatic ? null : await this.moduleNamed(member);
    if (module) return this.answer(module, module.entry, 'c');
    if (RUNTIME_SERVICES.has(member)) return `${member} 0 0 0`;
    if (isStatic) throw unresolvedCall(name);
    if (mustExist)
      throw callNotFound(name, (this.step.dd('STEPLIB') ?? this.step.dd('JOBLIB'))?.datasetNames() ?? []);
    return '';
  }

  /** The first and last unit that CANCEL resets; empty if the program was never loaded. */
  cancel(name: string): string {
    const module = this.byName.get(externalName(name));
    return module ? `${module.firstUnit} ${module.firstUnit + module.units.length - 1}` : '';
  }

  private async moduleNamed(member: string): Promise<Loaded | null> {
    const known = this.byName.get(member);
    if (known) return known;
    const source = MEMBER_NAME.test(member) ? await this.step.findModule(member) : null;
    if (!source) return null;
    const module = await this.load(await readModule(source));
    this.byName.set(member, module);
    return module;
  }

  private async load(read: LoadModule): Promise<Loaded> {
    const module = { ...read, firstUnit: this.units.length + 1 };
    for (const unit of module.units) {
      this.units.push({ unit, module });
      const code = (await this.probed?.codeOf(unit)) ?? unit.code;
      await writeStepFile(this.step.directory, `unit${this.units.length}.so`, code).catch(
        (cause: unknown) => {
          throw (cause as NodeJS.ErrnoException).code === 'EEXIST' ? new ChannelDamaged() : cause;
        },
      );
    }
    return module;
  }

  private answer(module: Loaded, name: string, language: Unit['language']): string {
    const found = resolveSymbol(module.units, name, language);
    if (!found) return '';
    const numberOf = (unit: Unit): number => module.firstUnit + module.units.indexOf(unit);
    const cUnits = module.units.filter((unit) => unit.language === 'c');
    const providers = cUnits
      .flatMap(({ references }) => references)
      .flatMap((reference) => resolveSymbol(module.units, reference.name, 'c')?.unit ?? []);
    const numbers = [...new Set(providers)].map(numberOf).reverse();
    const flags = [found.unit.language === 'c', cUnits.length > 0].map(Number);
    return [found.definition.symbol, numberOf(found.unit), ...flags, ...numbers].join(' ');
  }
}

async function readModule(source: Source): Promise<LoadModule> {
  const label = source.file ?? 'The program';
  const bytes = source.encoding === 'opaque' ? await buffer(source.bytes()) : Buffer.alloc(0);
  if (isZosModule(bytes)) throw notExecutable(label, 'was made for z/OS, and this step runs on Linux');
  if (!startsWithObjectMagic(bytes))
    throw notExecutable(label, 'is not a load module that was bound for Linux');
  try {
    const { envelope } = readEnvelope(bytes);
    if (envelope.kind === 'object') throw new UnusableEnvelope('is an object, which must be bound first');
    if (!envelope.executable) throw new UnusableEnvelope('was marked as not executable when its link failed');
    if (!resolveSymbol(envelope.units, envelope.entry, 'c')) throw new UnusableEnvelope('has no entry point');
    return envelope;
  } catch (error) {
    throw error instanceof UnusableEnvelope ? notExecutable(label, error.message) : error;
  }
}
