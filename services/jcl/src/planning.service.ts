import {
  type Caller,
  fileMessages,
  type jclMessages,
  JobdeckError,
  type JobRequest,
  type OutputOf,
  parseDatasetRef,
  type Person,
  type RemoteBuildRequest,
} from '@jobdeck/contracts';
import {
  isIbmiCommand,
  JobRouter,
  librariesOfUser,
  planBatch,
  planCommand,
  planCompile,
  planIbmiBuild,
  planIbmiCommand,
  planRemoteBuild,
  planTransfer,
} from '@jobdeck/jcl';
import { Bus, collect, jclLimit, Settings } from '@jobdeck/platform';
import { codePage, decodeTextFile, looksLikeText, peek } from '@jobdeck/records';
import { Injectable } from '@nestjs/common';
import { CatalogLibraries } from './catalog-libraries.js';
import { CatalogStore } from './catalog-store.js';
import { Routings } from './routings.js';

type Planned = OutputOf<typeof jclMessages.plan>;

const SAMPLE_BYTES = 8192;
const MOST_NAMED = 5;

/** Makes plans of the requests that are not JCL. */
@Injectable()
export class PlanningService {
  constructor(
    private readonly bus: Bus,
    private readonly routings: Routings,
    private readonly settings: Settings,
  ) {}

  async plan(caller: Caller<'user'>, source: JobRequest): Promise<Planned> {
    await this.requireSent(caller, filesOf(source));
    switch (source.kind) {
      case 'compile': {
        const job = planCompile(source.request, this.settings.site.limits);
        const routing = await this.routings.of(caller.user, source.request.target);
        const router = new JobRouter(new CatalogStore(this.bus, caller), routing.inClass(job.class));
        return { job: await router.route(job) };
      }
      case 'transfer':
        return {
          job: planTransfer(source.request, await this.routings.of(caller.user, source.request.target)),
        };
      case 'build':
        return { job: planBatch(source.request, await this.routings.of(caller.user, source.request.target)) };
      case 'ibmi-build':
        return {
          job: planIbmiBuild(source.request, await this.routings.of(caller.user, source.request.target)),
        };
      case 'command': {
        const routing = await this.routings.of(caller.user, source.request.target);
        const plan = isIbmiCommand(source.request, routing) ? planIbmiCommand : planCommand;
        return { job: plan(source.request, caller.user, routing) };
      }
      case 'remote-build':
        return this.remoteBuild(caller, source.request);
    }
  }

  private async remoteBuild(caller: Caller<'user'>, request: RemoteBuildRequest): Promise<Planned> {
    const { limits, procedureLibraries, remoteBuild: settings } = this.settings.site;
    const routing = (await this.routings.of(caller.user)).inClass(settings.class);
    const { procedureLibrary } = request;
    const libraries = new CatalogLibraries(this.bus, caller, jclLimit(limits), {
      routing,
      local: librariesOfUser(procedureLibraries, caller.user),
      first: procedureLibrary
        ? [parseDatasetRef(procedureLibrary).name]
        : librariesOfUser(settings.scriptLibraries, caller.user),
    });
    const { job, remoteBuild } = await planRemoteBuild(
      { ...request, codePage: request.codePage && codePage(request.codePage).name },
      {
        user: caller.user,
        now: new Date(),
        procedureLibraries,
        limits,
        libraries,
        settings,
        scriptText: request.script ? await this.readScript(caller, request.script.sha256) : null,
      },
    );
    requireOwnFiles(caller, request, job.user);
    if (job.plan && request.cache === false) job.plan.bypassesCache = true;
    const router = new JobRouter(new CatalogStore(this.bus, caller), routing);
    const routed = await router.route(job, routing, { isServerSide: true });
    return { job: libraries.withRefusal(routed), remoteBuild };
  }

  /** Null for a program, which may be far larger than JCL. */
  private async readScript(caller: Caller<'user'>, blob: string): Promise<string | null> {
    const { bytes } = await this.bus.stream(fileMessages.read, caller, { blob });
    const { start, whole } = await peek(bytes, SAMPLE_BYTES);
    if (looksLikeText(start))
      return decodeTextFile(await collect(whole, jclLimit(this.settings.site.limits)));
    // Leaving the loop closes the stream.
    for await (const _ of whole) break;
    return null;
  }

  private async requireSent(
    caller: Caller<'user'>,
    files: { path: string; sha256?: string }[],
  ): Promise<void> {
    const hashes = files.flatMap(({ sha256 }) => sha256 ?? []);
    if (hashes.length === 0) return;
    const missing = new Set((await this.bus.call(fileMessages.missing, caller, { sha256: hashes })).sha256);
    const paths = files.filter(({ sha256 = '' }) => missing.has(sha256)).map(({ path }) => path);
    if (paths.length === 0) return;
    const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '';
    throw new JobdeckError(
      'invalid-request',
      `The server lacks ${paths.slice(0, MOST_NAMED).join(', ')}${more}.`,
      {
        remedy: 'Send each file to /api/v1/files first, as the same user.',
      },
    );
  }
}

/** A job reads only the files that its owner has sent. Whoever is no surrogate gets SEC ERROR instead. */
function requireOwnFiles(
  caller: Person,
  { inputs, dependents }: RemoteBuildRequest,
  owner: string | null,
): void {
  const runsAsAnother = owner !== caller.user && caller.surrogateOf?.some(({ user }) => user === owner);
  if (!runsAsAnother || [...inputs, ...dependents].every(({ sha256 }) => sha256 === undefined)) return;
  throw new JobdeckError(
    'unsupported',
    `A build with USER=${owner} cannot read the files that ${caller.user} sends.`,
    {
      remedy: `Remove USER= from the script, or build as ${owner}.`,
    },
  );
}

function filesOf({ kind, request }: JobRequest): { path: string; sha256?: string }[] {
  if (kind === 'build' || kind === 'transfer') return [];
  if (kind === 'ibmi-build') return [...request.sources, ...request.includes];
  if (kind === 'compile') return [...request.sources, ...request.copybooks, ...request.objects];
  const named =
    kind === 'command' ? [...request.files, request.input] : [...request.inputs, ...request.dependents];
  return [...named, request.script].filter((file) => file !== undefined);
}
