/** Says where each step of a plan runs. A link or a run follows the platform of the object that it takes. */
import {
  type ConvertedJob,
  type DatasetDefinition,
  type DatasetRef,
  type Dd,
  type Definition,
  type Diagnostic,
  formatDatasetRef,
  LOCAL_TARGET,
  type Plan,
  type PlanStep,
  type Route,
  stepLabel,
} from '@jobdeck/contracts';
import { datasetsOf, isTemporary, locksOf } from '../run/locks.js';
import { isProductLibrary } from '../run/product-libraries.js';
import { builtInNameOf } from '../run/programs.js';
import { findForeignCallee, unitsOfCompile } from './calls.js';
import { type Code, codeIn, once } from './contents.js';
import {
  afterAnyProgram,
  afterIdcams,
  afterIebgener,
  allocated,
  definitionsOf,
  disposed,
  outputOf,
} from './effects.js';
import { Holdings, Shelf } from './holdings.js';
import { afterIebcopy } from './iebcopy.js';
import { LinkInput, type Module, unitsOf } from './link-input.js';
import type { Routing } from './routing.js';
import type { Store } from './stored.js';

const COPIERS = ['IEBGENER', 'IEBCOPY'];
const LOCAL_COMPILERS = ['IGYCRCTL', 'CCNDRVR'];
const NO_ZOS_REMEDY = 'Compile and link it again here, or have the operator route your compiles to z/OS.';

interface Setting {
  /** As in a Remote Build, every data set that a forwarded step names is the host's. */
  isServerSide?: boolean;
}

/** Routes the jobs of one text in their order. Each sees what those before it leave behind. */
export class JobRouter {
  private holdings: Holdings;

  constructor(
    store: Store,
    private readonly routing: Routing,
  ) {
    this.holdings = new Holdings(new Shelf(store, routing));
  }

  async route(job: ConvertedJob, routing = this.routing, setting: Setting = {}): Promise<ConvertedJob> {
    if (!job.plan || job.plan.hosts) return job;
    const router = new StepRouter(job.plan, routing, setting, this.holdings);
    const plan = await router.route();
    if (router.problems.length > 0) {
      return {
        ...job,
        plan: null,
        locks: [],
        diagnostics: [...job.diagnostics, ...router.problems],
        messages: [...job.messages, ...router.problems.map(({ id, message }) => ` ${id} ${message}`)],
      };
    }
    if (job.typrun !== 'SCAN' && job.typrun !== 'DELETE') this.holdings = router.leftBehind;
    return plan.hosts ? { ...job, plan, locks: localLocks(plan) } : job;
  }
}

function localLocks(plan: Plan): ConvertedJob['locks'] {
  return locksOf(plan).filter(({ name }) => !plan.hosts?.libraries?.[name]);
}

class StepRouter {
  readonly problems: Diagnostic[] = [];
  private readonly serverSide = new Map<string, string>();
  /** Libraries from which a member is copied here. CICS's procedures do so with one of the product's. */
  private readonly readHere: Set<string>;
  private temporaries = 0;

  constructor(
    private readonly plan: Plan,
    private readonly routing: Routing,
    private readonly setting: Setting,
    private holdings: Holdings,
  ) {
    const copied = plan.steps.filter(({ program }) => COPIERS.includes(builtInNameOf(program) ?? ''));
    const members = copied
      .flatMap((step) => definitionsOf(step, 'SYSUT1'))
      .flatMap((source) => (source.kind === 'dataset' && source.member ? source.name : []));
    this.readHere = new Set(members);
  }

  get leftBehind(): Holdings {
    return this.datasets
      .filter(({ name }) => isTemporary(name))
      .reduce((holdings, temporary) => holdings.emptied(temporary), this.holdings);
  }

  async route(): Promise<Plan> {
    const steps: PlanStep[] = [];
    for (const step of this.plan.steps) {
      const before = this.holdings;
      this.holdings = allocated(before, step);
      steps.push(this.withHostNames(await this.routed(step)));
      this.holdings = this.isSkipped(step) ? before : disposed(this.holdings, step);
    }
    const libraries: Record<string, string> = {};
    const dds = [...(this.plan.joblib ? [this.plan.joblib] : []), ...steps.flatMap((step) => step.dds)];
    for (const { name } of dds.flatMap(datasetsOf)) {
      const target = this.routing.ownersOf(name)[0] ?? this.serverSide.get(name);
      if (target && this.mayBeHosts(name)) libraries[name] = target;
    }
    if (!steps.some(({ route }) => route) && Object.keys(libraries).length === 0) return this.plan;
    const target = this.routing.chosen?.targets[0] ?? LOCAL_TARGET;
    return { ...this.plan, steps, hosts: { target, libraries } };
  }

  /** One definition of each data set that the job names. */
  private get datasets(): DatasetDefinition[] {
    const { joblib, steps } = this.plan;
    const all = [...(joblib ? [joblib] : []), ...steps.flatMap(({ dds }) => dds)].flatMap(datasetsOf);
    return [...new Map(all.map((one) => [`${one.name} ${one.generation}`, one])).values()];
  }

  private isSkipped({ number }: PlanStep): boolean {
    return number < this.plan.firstStep;
  }

  private async routed(step: PlanStep): Promise<PlanStep> {
    if (step.command) return step;
    const { holdings } = this;
    const builtIn = step.programLibrary ? undefined : builtInNameOf(step.program);
    const own = step.programLibrary ? null : this.routing.routeOf(step.program);
    if (builtIn === 'IEWL') return this.routedLink(step, own);
    if (own || LOCAL_COMPILERS.includes(builtIn ?? '')) return this.routedCompile(step, own);
    if (builtIn === 'IEBGENER') this.holdings = afterIebgener(holdings, step);
    else if (builtIn === 'IEBCOPY') this.holdings = afterIebcopy(holdings, step);
    else if (builtIn === 'IDCAMS') this.holdings = afterIdcams(holdings, step, this.datasets);
    else this.holdings = afterAnyProgram(holdings, step);
    return builtIn ? step : this.routedRun(step, holdings);
  }

  private routedCompile(step: PlanStep, route: Route | null): PlanStep {
    const { holdings } = this;
    const seen = route && this.setting.isServerSide ? holdings.withoutCatalog : holdings;
    const object = outputOf(step, 'SYSLIN');
    const units = once(() => unitsOfCompile(step, route, seen));
    if (!LOCAL_COMPILERS.includes(builtInNameOf(step.program) ?? ''))
      this.holdings = afterAnyProgram(holdings, {
        ...step,
        dds: step.dds.filter(({ name }) => name !== 'SYSLIN'),
      });
    if (object)
      this.holdings = this.holdings.written(object, () =>
        Promise.resolve([made(step, route, object, units)]),
      );
    return route ? { ...step, route } : step;
  }

  private async routedLink(step: PlanStep, own: Route | null): Promise<PlanStep> {
    const { holdings } = this;
    const { isServerSide } = this.setting;
    let input = await this.inputOf(step, isServerSide ? holdings.withoutCatalog : holdings);
    const route = this.routeOfLink(input, own);
    if (isServerSide && !route) input = await this.inputOf(step, holdings);
    const [ofZos, ofLinux] = [true, false].map((isZos) => input.taken.find((code) => code.isZos === isZos));
    if (ofZos && ofLinux) {
      this.refuse(
        step,
        `takes a z/OS object from ${this.sourceOf(ofZos)} and a Linux object from ${this.sourceOf(ofLinux)}, and no binder can join them`,
        this.isOwn(ofZos) && this.isOwn(ofLinux)
          ? 'Have both compilers run on one platform, in the `compilers` section of the site file.'
          : 'Compile one of the two again, for the platform of the other.',
      );
    } else if (ofZos && !route) {
      this.refuse(
        step,
        `takes a z/OS object from ${this.sourceOf(ofZos)}, but this job has no z/OS target`,
        NO_ZOS_REMEDY,
      );
    }
    const library = outputOf(step, 'SYSLMOD');
    // The steps that take its modules have nothing to add to a refusal.
    if (library && ofZos && (ofLinux || !route)) this.holdings = holdings.emptied(library);
    else if (library) this.store(step, route, library, input.modules);
    return route ? { ...step, route } : step;
  }

  private async inputOf(step: PlanStep, holdings: Holdings): Promise<LinkInput> {
    const input = await LinkInput.of(step, holdings);
    if (this.followsCallsInto(definitionsOf(step, 'SYSLIB'))) await input.callLibraries();
    return input;
  }

  /** Following calls means reading sources and modules, which a site with no z/OS is spared. */
  private followsCallsInto(libraries: Definition[]): boolean {
    return (
      this.routing.hasZos && libraries.some((one) => one.kind !== 'dataset' || !isProductLibrary(one.name))
    );
  }

  private routeOfLink({ taken }: LinkInput, own: Route | null): Route | null {
    const ofZos = taken.filter(({ isZos }) => isZos);
    const first = ofZos.find((code) => this.isOwn(code)) ?? ofZos[0];
    if (first) return own?.platform === 'zos' ? own : this.routeOfZos(first, 'object');
    if (taken.length > 0) {
      if (own?.platform === 'linux') return own;
      const maker = taken.find((code) => this.isOwn(code))?.maker;
      return maker && this.setting.isServerSide ? following(maker) : null;
    }
    // What it takes shows only when it runs. If that turns out to be for Linux, the step stays here.
    const { zosHome } = this.routing;
    return own ?? (zosHome && inPlaceOf(zosHome, `objects come from ${zosHome.reason}`));
  }

  private store(step: PlanStep, route: Route | null, library: DatasetDefinition, modules: Module[]): void {
    this.holdings = this.holdings.changed(library, (member, before) => {
      const last = modules.at(-1);
      const isOpen = modules.length === 1 || last?.isInDoubt || Boolean(last?.taken.length);
      // Statements that could not be read may name any member.
      const isNamed = member === library.member || (library.member === null && last?.isInDoubt);
      const module =
        modules.findLast(({ names }) => names.includes(member ?? '')) ?? (isOpen && isNamed && last);
      if (!module) return before();
      const units = once(() => unitsOf(module));
      return Promise.resolve([made(step, route, { name: library.name, member }, units)]);
    });
  }

  /** A host can run the module where the step needs nothing of Jobdeck's but that. */
  private async routedRun(step: PlanStep, holdings: Holdings): Promise<PlanStep> {
    const libraries = loadLibrariesOf(step, this.plan);
    const [module] = codeIn(await holdings.find(libraries, step.program));
    if (!module) return step;
    const source = this.sourceOf(module);
    const callee = this.followsCallsInto(libraries) && (await findForeignCallee(module, libraries, holdings));
    if (callee) {
      this.refuse(
        step,
        `runs a ${platformOf(module)} module from ${source}, which calls the ${platformOf(callee)} module ${callee.file}`,
        'Compile and link one of the two again, for the platform of the other.',
      );
    }
    if (callee || !module.isZos) return step;
    const route = this.routeOfZos(module, 'module');
    if (!route) {
      this.refuse(step, `runs a z/OS module from ${source}, but this job has no z/OS target`, NO_ZOS_REMEDY);
      return step;
    }
    const others = step.dds.filter(({ name }) => name !== 'STEPLIB');
    const local = others
      .flatMap(datasetsOf)
      .find(({ name }) => !isProductLibrary(name) && !this.isHosts(name, route));
    if (local) {
      this.refuse(
        step,
        `runs a z/OS module from ${source}, but ${local.name} is not on that host`,
        `Run the whole job there with --target ${route.targets[0]}, or make the module here with --target local.`,
      );
    }
    const disposition = { status: 'SHR', normal: null, abnormal: null } as const;
    const definitions = libraries.map((library) => ({
      ...library,
      member: null,
      disposition,
      delivers: undefined,
    }));
    return { ...step, route, programLibrary: null, dds: [{ name: 'STEPLIB', definitions }, ...others] };
  }

  private routeOfZos(code: Code, what: string): Route | null {
    if (code.maker && this.isOwn(code)) return following(code.maker);
    const { asked, zosHome } = this.routing;
    const owner = asked ? null : this.routing.toOwnerOf(code.file.replace(/\(.*/, ''));
    const route = owner?.platform === 'zos' ? owner : zosHome;
    return route && inPlaceOf(route, `its ${what} in ${code.file} is for z/OS`);
  }

  /** Whether a step of this job makes it. */
  private isOwn({ maker }: Code): boolean {
    return maker !== undefined && this.plan.steps.includes(maker.step);
  }

  private sourceOf(code: Code): string {
    return code.maker && this.isOwn(code) ? stepLabel(code.maker.step) : code.file;
  }

  private withHostNames(step: PlanStep): PlanStep {
    const { route } = step;
    if (!route) return step;
    const dds = step.dds.map(({ name, definitions }): Dd => ({
      name,
      definitions: definitions.map((definition) => {
        if (definition.kind !== 'dataset' || !this.isHosts(definition.name, route)) return definition;
        const { name: hostName, generation, disposition } = definition;
        if (generation !== null) {
          const remedy = "Give the generation's full name.";
          this.refuse(step, `names a relative generation of the host's ${hostName}`, remedy);
        }
        this.serverSide.set(hostName, route.targets[0] ?? '');
        return {
          ...definition,
          name: `&&HOST.${++this.temporaries}`,
          like: null,
          disposition: { status: 'NEW', normal: 'DELETE', abnormal: null },
          onHost: { name: hostName, disposition },
        };
      }),
    }));
    return { ...step, dds };
  }

  private isHosts(name: string, { targets }: Route): boolean {
    if (!this.mayBeHosts(name)) return false;
    return this.setting.isServerSide || this.routing.ownersOf(name).some((owner) => targets.includes(owner));
  }

  private mayBeHosts(name: string): boolean {
    return !isTemporary(name) && (!isProductLibrary(name) || this.readHere.has(name));
  }

  private refuse(step: PlanStep, problem: string, remedy: string): void {
    if (this.isSkipped(step)) return;
    const { file, line, text } = step.origin;
    this.problems.push({
      id: 'JDK8601E',
      severity: 'error',
      message: `The step ${stepLabel(step)} ${problem}. Nothing was compiled.`,
      remedy,
      file,
      line: line || null,
      column: null,
      ...(text && { sourceLine: text }),
      step: stepLabel(step),
    });
  }
}

/** In the order in which they are searched for the step's program. */
function loadLibrariesOf(step: PlanStep, { joblib }: Plan): DatasetDefinition[] {
  const steplib = step.dds.find(({ name }) => name === 'STEPLIB') ?? joblib;
  return [...(step.programLibrary ? [step.programLibrary] : []), ...(steplib ? datasetsOf(steplib) : [])];
}

function made(step: PlanStep, route: Route | null, ref: DatasetRef, units: Code['units']): Code {
  const isZos = route?.platform === 'zos';
  return { kind: 'code', isZos, file: formatDatasetRef(ref), maker: { step, route }, units };
}

function platformOf({ isZos }: Code): string {
  return isZos ? 'z/OS' : 'Linux';
}

function following({ step, route }: NonNullable<Code['maker']>): Route | null {
  return route && inPlaceOf(route, `it takes what ${stepLabel(step)} made there`);
}

/** The same place and the same bill, but not that compiler's libraries or options. */
export function inPlaceOf(route: Route, reason: string): Route {
  return { ...route, steplib: undefined, syslib: undefined, options: undefined, reason };
}
