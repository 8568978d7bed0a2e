import type { JclSettings, JobOutcome, Leftover, RecordFormat, Route } from '@jobdeck/contracts';
import { nullIfMissing } from '../failure.js';
import { createDataset } from './datasets.js';
import { findJob, recordOf, requireEnd, startJob } from './host-job.js';
import { datasetParameter, type HostStep, jobCards, jobNameOf, stepCards } from './jcl.js';
import { outcomeOf, phaseOf } from './job-states.js';
import { paceOf } from './pace.js';
import { type JobRef, type JobState, zosSettingsOf, type ZosVisit } from './session.js';
import { blockSizeOf, tracksFor } from './space.js';

export interface EndedJob extends JobState {
  cards: string[];
  outcome: JobOutcome | null;
}

const DIRECTORY_BLOCKS = 20;

/** The data sets and jobs that one visit makes on a host for itself. Their names follow from the visit's ticket. */
export class WorkArea {
  readonly prefix: string;
  private readonly settings: JclSettings & { unit: string };
  private readonly names = new Set<string>();
  private readonly jobs: JobRef[] = [];
  /** Whether `names` and `jobs` are all that there is, and nothing is running. */
  private isKnown: boolean;

  constructor(
    readonly visit: ZosVisit,
    private readonly owner: string,
    route: Route,
  ) {
    const own = zosSettingsOf(visit);
    const { account = own.account, outputClass = own.outputClass, space = own.space } = route;
    this.settings = { class: route.class ?? own.class, account, outputClass, space, unit: own.unit };
    this.prefix = prefixOf(visit, visit.ticket);
    this.isKnown = visit.record === null;
  }

  nameOf(suffix: string): string {
    this.visit.tidyUp ??= (stepAside) => this.tidyUp(stepAside);
    const name = `${this.prefix}.${suffix}`;
    this.names.add(name);
    return name;
  }

  async createLibrary(
    suffix: string,
    format: RecordFormat,
    members: Map<string, Buffer>,
    spareBytes = 0,
  ): Promise<void> {
    const name = this.nameOf(suffix);
    const bytes = [...members.values()].reduce((sum, { length }) => sum + length, spareBytes);
    const size = { tracks: tracksFor(bytes, members.size), members: members.size };
    await createDataset(this.visit, { name, isLibrary: true, format, ...size });
    for (const [member, content] of members)
      await this.visit.call((session) => session.write({ name, member }, format, content), { streams: true });
  }

  /** The parameters of a DD whose data set lasts for its step alone. */
  scratch(): string[] {
    return [`UNIT=${this.settings.unit}`, `SPACE=(CYL,(${this.settings.space.join(',')}))`];
  }

  /** Those of a DD that creates a data set. */
  allocation(name: string, member: string | null, format: RecordFormat, isLibrary: boolean): string[] {
    const { unit, space } = this.settings;
    return [
      datasetParameter({ name, member }),
      'DISP=(NEW,CATLG)',
      `UNIT=${unit}`,
      `SPACE=(CYL,(${[...space, ...(isLibrary ? [DIRECTORY_BLOCKS] : [])].join(',')}))`,
      ...(isLibrary ? ['DSNTYPE=LIBRARY'] : []),
      `RECFM=${format.recfm}`,
      ...(format.lrecl > 0 ? [`LRECL=${format.lrecl}`] : []),
      ...(format.recfm === 'U' ? [`BLKSIZE=${blockSizeOf(format)}`] : []),
    ];
  }

  hasSubmitted(purpose: string): boolean {
    return purpose in recordOf(this.visit).jobs;
  }

  async run(purpose: string, steps: HostStep[]): Promise<EndedJob> {
    const { visit, isKnown } = this;
    visit.tidyUp ??= (stepAside) => this.tidyUp(stepAside);
    const name = jobNameOf(visit.hostUser, visit.slot);
    const cards = { jobCards: jobCards(name, this.owner, this.settings), body: steps.flatMap(stepCards) };
    const isResumed = this.hasSubmitted(purpose);
    this.isKnown = false;
    const job = await startJob(visit, { purpose, name, ...cards });
    visit.placement.hostJob ??= job.id;
    const { settings } = visit.target;
    const wait = (): Promise<JobState> => requireEnd(visit, job, settings.stepSeconds);
    const state = isResumed ? await wait() : await paceOf(settings).after(wait, visit.signal);
    this.jobs.push(job);
    this.isKnown = isKnown;
    return { ...state, cards: [...cards.jobCards, ...cards.body], outcome: outcomeOf(state.result) };
  }

  /** For work that an earlier attempt finished, and that can be done again. */
  async startOver(): Promise<void> {
    await removeLeftover(this.visit, { ...this.visit, wasCanceled: false });
    await this.visit.note(null);
    this.isKnown = true;
  }

  private async tidyUp(stepAside: () => Promise<boolean>): Promise<void> {
    const { visit } = this;
    const hasJobEnded = this.isKnown && (await stepAside());
    if (visit.record && !hasJobEnded) await visit.note({ ...visit.record, isOver: true });
    if (!this.isKnown) return removeLeftover(visit, { ...visit, wasCanceled: false });
    for (const name of this.names)
      await visit.call((session) => session.remove({ name, member: null })).catch(nullIfMissing);
    for (const job of zosSettingsOf(visit).keepOutput ? [] : this.jobs)
      await visit.call((session) => session.purge(job)).catch(nullIfMissing);
  }
}

/** Works from the record and the ticket alone. */
export async function removeLeftover(
  visit: ZosVisit,
  leftover: Pick<Leftover, 'ticket' | 'record' | 'wasCanceled'>,
): Promise<void> {
  const { jobs, isWhole } = recordOf(leftover);
  if (isWhole && !leftover.wasCanceled) return;
  for (const submission of Object.values(jobs)) {
    const id = submission.id ?? (await findJob(visit, submission));
    const [job] = id === null ? [] : await visit.call((session) => session.jobs({ id }));
    // A job's number comes round again.
    if (job?.name !== submission.name) continue;
    const stays = isWhole || zosSettingsOf(visit).keepOutput;
    if (stays && phaseOf(job) === 'ended') continue;
    await visit.call((session) => (stays ? session.cancel(job) : session.purge(job))).catch(nullIfMissing);
  }
  if (isWhole) return;
  for (const { name } of await visit.call((session) =>
    session.datasets(`${prefixOf(visit, leftover.ticket)}.*`),
  ))
    await visit.call((session) => session.remove({ name, member: null })).catch(nullIfMissing);
}

function prefixOf(visit: ZosVisit, ticket: string): string {
  const unique = parseInt(ticket.slice(-12), 16).toString(36).toUpperCase().padStart(6, '0').slice(-6);
  return `${zosSettingsOf(visit).workPrefix ?? visit.hostUser}.JD${unique}`;
}
