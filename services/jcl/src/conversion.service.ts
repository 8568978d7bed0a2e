import {
  type ByteStream,
  type Caller,
  type CheckReport,
  type ConvertedJob,
  datasetMessages,
  type Diagnostic,
  type Expansion,
  formatDatasetRef,
  JobdeckError,
  parseDatasetRef,
  type SubmitQuery,
} from '@jobdeck/contracts';
import {
  checkJcl,
  convertJcl,
  type ConvertOptions,
  JobRouter,
  librariesOfUser,
  parseSymbols,
  type Routing,
} from '@jobdeck/jcl';
import { Bus, collect, jclLimit, Settings } from '@jobdeck/platform';
import { assumedCodePage, decodeTextFile } from '@jobdeck/records';
import { Injectable } from '@nestjs/common';
import { CatalogLibraries } from './catalog-libraries.js';
import { CatalogStore } from './catalog-store.js';
import { Routings } from './routings.js';

export interface JclRequest {
  caller: Caller<'user' | 'internal-reader'>;
  input: SubmitQuery;
  bytes: ByteStream;
}

@Injectable()
export class ConversionService {
  constructor(
    private readonly bus: Bus,
    private readonly routings: Routings,
    private readonly settings: Settings,
  ) {}

  /** Text with no job in it is refused: there would be nothing to give an id to. */
  async convert(request: JclRequest): Promise<ConvertedJob[]> {
    const [text, options] = await this.prepare(request);
    const { jobs, diagnostics } = await convertJcl(text, options);
    if (jobs.length === 0) throw notAJob(diagnostics);
    const router = new JobRouter(new CatalogStore(this.bus, request.caller), options.routing);
    const routed: ConvertedJob[] = [];
    for (const job of jobs) {
      // It is the owner's job, also where a surrogate submits it.
      const routing =
        job.user === null ? options.routing : await this.routings.of(job.user, request.input.target);
      routed.push(options.libraries.withRefusal(await router.route(job, routing)));
    }
    return routed;
  }

  async expand(request: JclRequest): Promise<Expansion> {
    const [text, options] = await this.prepare(request);
    const { jobs, diagnostics, expansions } = await convertJcl(text, { ...options, routing: undefined });
    return {
      jobs: jobs.map(({ name }, index) => ({ name, lines: expansions[index] ?? [] })),
      diagnostics: [...diagnostics, ...jobs.flatMap((job) => job.diagnostics)],
    };
  }

  async check(request: JclRequest): Promise<CheckReport> {
    const [text, options] = await this.prepare(request);
    return checkJcl(text, {
      ...options,
      probe: (ref) => this.bus.call(datasetMessages.probe, request.caller, ref),
      router: new JobRouter(new CatalogStore(this.bus, request.caller), options.routing),
    });
  }

  private async prepare({
    caller,
    input,
    bytes,
  }: JclRequest): Promise<[string, ConvertOptions & { libraries: CatalogLibraries; routing: Routing }]> {
    const { limits, procedureLibraries } = this.settings.site;
    const routing = await this.routings.of(caller.user, input.target);
    const hosts = routing.chosen
      ? undefined
      : { routing, local: librariesOfUser(procedureLibraries, caller.user) };
    const libraries = new CatalogLibraries(this.bus, caller, jclLimit(limits), hosts);
    const body = await collect(bytes, jclLimit(limits));
    const dataset = input.dataset === undefined ? null : formatDatasetRef(parseDatasetRef(input.dataset));
    if (dataset !== null && body.length > 0) {
      throw new JobdeckError('invalid-request', 'The request has both a body and a data set to submit.', {
        remedy: 'Send one of the two.',
      });
    }
    const { codepage } = input;
    const text =
      dataset === null ? decodeTextFile(body, { codePage: codepage }) : await libraries.readText(dataset);
    const file = dataset ?? input.file ?? null;
    const symbols = parseSymbols(input.set);
    return [
      text,
      {
        file,
        user: caller.user,
        now: new Date(),
        symbols,
        messageClass: input.msgclass,
        procedureLibraries,
        limits,
        libraries,
        routing,
        assumedCodePage: codepage === undefined ? assumedCodePage(body) : null,
      },
    ];
  }
}

function notAJob(diagnostics: Diagnostic[]): JobdeckError {
  const [first] = diagnostics;
  return new JobdeckError('invalid-input', first?.message ?? 'The text holds no job.', {
    remedy: first?.remedy ?? 'Begin it with a JOB statement.',
    diagnostics,
  });
}
