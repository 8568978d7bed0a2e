import {
  type ConvertedJob,
  type Credential,
  datasetMessages,
  describeRefusal,
  type Diagnostic,
  formatDatasetRef,
  hostMessages,
} from '@jobdeck/contracts';
import type { JclLibraries, Routing } from '@jobdeck/jcl';
import { type Bus, type ByteLimit, collect } from '@jobdeck/platform';

const JCLLIB_ERROR = 'IEFC003I';
const ON_A_HOST = { timeoutSeconds: 300 };

type Reading = ReturnType<JclLibraries['readMember']>;

interface HostSearch {
  routing: Routing;
  /** The site's procedure libraries. Every job searches them, so a host is not asked for those that Jobdeck lacks. */
  local: string[];
  /** Libraries in which the host that compiles for the user is asked first. */
  first?: string[];
}

/** Procedure libraries in the catalog or on a host, read with the submitter's own rights. */
export class CatalogLibraries implements JclLibraries {
  /** Why each library that was denied is so. */
  private readonly refusals = new Map<string, string>();

  constructor(
    private readonly bus: Bus,
    private readonly caller: Credential,
    private readonly limit: ByteLimit,
    private readonly hosts?: HostSearch,
  ) {}

  async readMember(library: string, member: string): Reading {
    const { routing, local = [], first = [] } = this.hosts ?? {};
    const owners = routing?.ownersOf(library) ?? [];
    if (owners.length > 0) return this.fromHost(owners, library, member);
    const home = routing?.home?.targets;
    const preferred = home && first.includes(library) && (await this.fromHost(home, library, member));
    if (preferred && preferred.status === 'found') return preferred;
    const own = await this.fromCatalog(library, member);
    if (own.status !== 'no-library' || !home || local.includes(library)) return own;
    return preferred || this.fromHost(home, library, member);
  }

  private async fromHost(targets: string[], library: string, member: string): Reading {
    const { output, bytes } = await this.bus.stream(
      hostMessages.member,
      this.caller,
      { targets, library, member },
      ON_A_HOST,
    );
    const lines = (await collect(bytes, this.limit)).toString().split('\n').slice(0, -1);
    return output.status === 'found' ? { status: 'found', lines } : { status: output.status };
  }

  private async fromCatalog(library: string, member: string): Reading {
    const ref = { name: library, member };
    const { status, reason } = await this.bus.call(datasetMessages.probe, this.caller, ref);
    if (reason) this.refusals.set(library, describeRefusal(library, 'READ', { access: 'NONE', reason }));
    if (status !== 'found') return { status: status === 'no-dataset' ? 'no-library' : status };
    const text = await this.readText(formatDatasetRef(ref));
    return { status, lines: text.split('\n').slice(0, -1) };
  }

  /** Marks a job that failed for a library which was denied. */
  withRefusal(job: ConvertedJob): ConvertedJob {
    for (const [library, refusal] of this.refusals) {
      const isAbout = ({ id, message }: Diagnostic): boolean =>
        id === JCLLIB_ERROR && message.endsWith(` ${library}.`);
      if (job.diagnostics.some(isAbout)) return { ...job, refusal };
    }
    return job;
  }

  async readText(name: string): Promise<string> {
    const { bytes } = await this.bus.stream(datasetMessages.download, this.caller, { name, binary: false });
    return (await collect(bytes, this.limit)).toString();
  }
}
