import {
  findTarget,
  IBMI_COMPILERS,
  type IbmiJob,
  ibmiJobOf,
  JobdeckError,
  LOCAL_TARGET,
  patternToRegExp,
  platformOf,
  requireAllowed,
  type Route,
  routeSchema,
  type Site,
  type Who,
} from '@jobdeck/contracts';
import { builtInNameOf } from '../run/programs.js';

type Sections = Pick<Site, 'targets' | 'compilers' | 'classes'>;

/** What `--target` sends to its target where no section names them. */
const ALWAYS_ROUTED = ['IGYCRCTL', 'CCNDRVR', 'IEWL'];
const SETTINGS = routeSchema.partial().strip();

/** What the site file says about where one user's work runs. */
export class Routing {
  /** `asked` is the target that the request names. It comes before all that the site says. */
  constructor(
    private readonly site: Sections,
    private readonly who: Who,
    readonly asked?: { target: string } | { class: string },
  ) {
    if (asked && 'target' in asked && asked.target !== LOCAL_TARGET)
      requireAllowed(findTarget(site, asked.target), who);
  }

  /** A user's groups are asked for only where the site's routing can depend on them. */
  static async of(
    site: Sections,
    user: string,
    target: string | undefined,
    groupsOf: () => Promise<string[]>,
  ): Promise<Routing> {
    const needsGroups =
      Object.values(site.targets).some(({ allow }) => allow) ||
      Object.values(site.compilers).some((compiler) => Object.keys(compiler.for).length > 0);
    return new Routing(
      site,
      { user, groups: needsGroups ? await groupsOf() : [] },
      target === undefined ? undefined : { target },
    );
  }

  /** For a job of this class. */
  inClass(name: string): Routing {
    const applies = !this.asked && this.site.classes[name]?.targets;
    return applies ? new Routing(this.site, this.who, { class: name }) : this;
  }

  /** Where all of the work goes, if a target or a class says so. */
  get chosen(): Route | null {
    const route = this.askedRoute;
    if (route?.platform !== 'ibmi') return route;
    throw new JobdeckError(
      'unsupported',
      `${route.targets[0]} is an IBM i, which runs no JCL and no z/OS compiler.`,
      {
        remedy: 'Name a z/OS target. docs/ibm-i.md says what an IBM i does.',
      },
    );
  }

  get asksForHost(): boolean {
    return this.askedRoute !== null;
  }

  get asksForIbmi(): boolean {
    return this.askedRoute?.platform === 'ibmi';
  }

  /** Where work for IBM i goes. Throws if that is nowhere. */
  toIbmi(): Route {
    const own = this.sectionOf(IBMI_COMPILERS);
    const route = this.asked ? this.askedRoute : own && this.toRoute(own.settings, own.name);
    if (route?.platform === 'ibmi') return { version: own?.settings.version, ...route };
    const names = Object.keys(this.site.targets).filter((name) => platformOf(this.site, name) === 'ibmi');
    const problem = this.asked ? `${route?.targets[0] ?? LOCAL_TARGET} is not one` : 'none is named';
    throw new JobdeckError('unsupported', `This needs an IBM i, and ${problem}.`, {
      remedy:
        names.length > 0
          ? `Give ${names.join(' or ')} as the target.`
          : 'The operator can add one to the site file; docs/ibm-i.md says how.',
    });
  }

  objectLibraryOn(target: string, asked: IbmiJob): string | undefined {
    const { settings } = findTarget(this.site, target);
    return settings.kind === 'ibmi' ? ibmiJobOf(settings, this.who.user, asked).objectLibrary : undefined;
  }

  /** Null if the program runs here. */
  routeOf(program: string): Route | null {
    if (program === IBMI_COMPILERS) return null;
    const own = this.sectionOf(program);
    const { chosen } = this;
    if (!own) return ALWAYS_ROUTED.includes(mainNameOf(program)) ? chosen : null;
    if (this.asked) return chosen && { ...own.settings, ...chosen };
    return this.toRoute(own.settings, own.name);
  }

  /** Where this user's compiles go, and so which host's libraries they mean. */
  get home(): Route | null {
    return this.routes[0] ?? null;
  }

  /** Where this user's z/OS objects are linked and run. */
  get zosHome(): Route | null {
    return this.routes.find(({ platform }) => platform === 'zos') ?? null;
  }

  /** The targets that list this data set as theirs. */
  ownersOf(dataset: string): string[] {
    return Object.entries(this.site.targets).flatMap(([name, settings]) =>
      'libraries' in settings &&
      settings.libraries.some((pattern) => new RegExp(patternToRegExp(pattern)).test(dataset))
        ? name
        : [],
    );
  }

  /** Null for a data set that no target lists. */
  toOwnerOf(dataset: string): Route | null {
    const [owner] = this.ownersOf(dataset);
    return owner === undefined ? null : this.to(owner);
  }

  /** Whether the site can have z/OS objects at all. */
  get hasZos(): boolean {
    return Object.values(this.site.targets).some(({ platform }) => platform === 'zos');
  }

  /** To a target that `ownersOf` has named. */
  to(target: string): Route | null {
    return this.toRoute({ targets: [target] }, `targets.${target}.libraries`);
  }

  private get routes(): Route[] {
    const programs = Object.values(this.site.compilers).flatMap((compiler) => compiler.programs);
    return [...programs.map((program) => this.routeOf(program)), this.chosen].filter(
      (route) => route !== null,
    );
  }

  private get askedRoute(): Route | null {
    const { asked } = this;
    if (!asked) return null;
    return 'target' in asked
      ? this.toRoute({ targets: [asked.target] }, 'the request names it')
      : this.toRoute({ targets: this.site.classes[asked.class]?.targets }, `classes.${asked.class}`);
  }

  /** What the program's section says for this user, and where it stands in the site file. */
  private sectionOf(program: string): { name: string; settings: Partial<Route> } | null {
    const sections = Object.entries(this.site.compilers);
    const main = mainNameOf(program);
    const [name, section] =
      sections.find(([, { programs }]) => programs.includes(program)) ??
      sections.find(([, { programs }]) => programs.some((other) => mainNameOf(other) === main)) ??
      [];
    if (!section) return null;
    const { user, groups } = this.who;
    const subject = user in section.for ? user : Object.keys(section.for).find((one) => groups.includes(one));
    return {
      name: `compilers.${name}${subject ? `.for.${subject}` : ''}`,
      settings: SETTINGS.parse({ ...section, ...(subject && section.for[subject]) }),
    };
  }

  private toRoute({ targets = [], ...defaults }: Partial<Route>, reason: string): Route | null {
    const [first = LOCAL_TARGET] = targets;
    const platform = platformOf(this.site, first);
    return first === LOCAL_TARGET || !platform ? null : { ...defaults, targets, platform, reason };
  }
}

function mainNameOf(program: string): string {
  return builtInNameOf(program) ?? program;
}
