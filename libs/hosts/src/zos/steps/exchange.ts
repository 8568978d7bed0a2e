/** Sends a parcel to a host, runs its program there, and brings back what that made. */
import type { DatasetRef, JobOutcome, RecordFormat } from '@jobdeck/contracts';
import { CARD_FORMAT } from '@jobdeck/engine';
import { isUndefined } from '@jobdeck/records';
import { isFailure, outcomeUnknown } from '../../failure.js';
import { secondsSince } from '../../waiting.js';
import { asKept, createDataset, findDataset, readBytes } from '../datasets.js';
import { recordOf } from '../host-job.js';
import { datasetParameter, type HostDd, type HostStep } from '../jcl.js';
import { outcomeOf } from '../job-states.js';
import { fetchModules, unpackStep } from '../modules.js';
import { zosSettingsOf, type ZosVisit } from '../session.js';
import { tracksFor } from '../space.js';
import { hasCarriageControl, isSystemFile, spoolLines, wholeSpool } from '../spool.js';
import { type EndedJob, WorkArea } from '../work-area.js';
import { type Call, type CallDd, type HostInput, isOwn } from './call.js';
import { packedIn, type Parcel, type Reading } from './parcel.js';
import { hostBytesOf, isDeck, linesIn, requirePlatform } from './pieces.js';

const MAIN_STEP = 'RUN';
const HIGHEST_WARNING = 4;
/** For a data set of the host's own that a step is the first to write. */
const ROOM_BYTES = 5_000_000;
const ROOM_MEMBERS = 200;

type WriteDd = Extract<CallDd, { use: 'write' }>;

export interface Returned {
  ddName: string;
  member: string | null;
  /** Printed lines and text are UTF-8 here. Each printed line starts with its carriage control. */
  content: 'print' | 'text' | 'object' | 'module' | 'records';
  format: RecordFormat;
  bytes: Buffer;
}

export interface Exchanged {
  target: string;
  hostJob: string;
  outcome: JobOutcome | null;
  /** In the host's words. */
  result: string | null;
  seconds: number;
  /** Of the work data sets, whose names the output has. */
  prefix: string;
  codePage: string;
  returned: Returned[];
  jcl: string[];
  log: string[];
}

/** Whether the call leaves the host as it found it. */
export function isRepeatable({ dds }: Call, { isPure }: Parcel['tool']): boolean {
  return (
    isPure &&
    hostInputsOf(dds).every(
      ({ receives, disposition }) => !receives?.size && disposition?.normal !== 'DELETE',
    ) &&
    !dds.some((dd) => dd.use === 'write' && dd.kept)
  );
}

export async function exchange(visit: ZosVisit, parcel: Parcel, owner: string): Promise<Exchanged> {
  const start = performance.now();
  const { call, tool } = parcel;
  const { name: target } = visit.target;
  const area = new WorkArea(visit, owner, call.route);
  if (recordOf(visit).isOver) {
    if (!isRepeatable(call, tool))
      throw outcomeUnknown(
        target,
        `${call.program} ran on ${target}, and its runner was lost before it had kept the result`,
      );
    await area.startOver();
  }
  if (!area.hasSubmitted('main')) await send(area, parcel);
  const job = await area.run('main', await stepsOf(area, parcel));
  const { printed, log } = await fetchSpool(visit, job);
  // Some hosts give a job's result only in its log.
  job.outcome ??= outcomeOf(/\$HASP395 .* ENDED - (\S+)/.exec(log.join('\n'))?.[1] ?? null);
  const returned = [...printed];
  for (const dd of job.outcome?.kind === 'completed' ? call.dds : [])
    if (dd.use === 'write') returned.push(...(await fetchOutput(area, dd, job)));
  const { outcome, result, id: hostJob, cards: jcl } = job;
  const { codePage } = zosSettingsOf(visit);
  return {
    target,
    hostJob,
    outcome,
    result,
    seconds: secondsSince(start),
    prefix: area.prefix,
    codePage,
    returned,
    jcl,
    log,
  };
}

function hostInputsOf(dds: CallDd[]): HostInput[] {
  return dds.flatMap((dd) =>
    dd.use === 'read' ? dd.inputs.flatMap((input) => (isOwn(input) ? [] : input)) : [],
  );
}

async function send(area: WorkArea, parcel: Parcel): Promise<void> {
  const { visit } = area;
  const { codePage } = zosSettingsOf(visit);
  const { format } = parcel;
  for (const { content, file } of parcel.pieces)
    if (Buffer.isBuffer(content) && parcel.tool.isPure) requirePlatform(content, file, visit);
  for (const { suffix, members } of parcel.libraries) {
    const contents = [...members].map(
      ([member, piece]) => [member, hostBytesOf(piece, format, codePage)] as const,
    );
    await area.createLibrary(suffix, format, new Map(contents));
  }
  for (const { name, receives } of hostInputsOf(parcel.call.dds)) {
    if (!receives?.size) continue;
    const own = await ensure(visit, name, !receives.has(null), CARD_FORMAT);
    for (const [member, piece] of receives)
      await visit.call((session) => session.write({ name, member }, own, hostBytesOf(piece, own, codePage)), {
        streams: true,
      });
  }
}

/** Gives the format that the data set has. */
async function ensure(
  visit: ZosVisit,
  name: string,
  isLibrary: boolean,
  format: RecordFormat,
): Promise<RecordFormat> {
  const existing = await findDataset(visit, name);
  if (!existing)
    await createDataset(visit, {
      name,
      isLibrary,
      format,
      tracks: tracksFor(ROOM_BYTES),
      members: ROOM_MEMBERS,
    });
  return existing?.format ?? format;
}

async function stepsOf(area: WorkArea, parcel: Parcel): Promise<HostStep[]> {
  const { program, parm } = parcel.call;
  const unpacking = parcel.libraries.flatMap((library, index) => {
    const packed = packedIn(library).map((member) => ({ name: area.nameOf(library.suffix), member }));
    return packed.length > 0 ? unpackStep(`UNPACK${index + 1}`, packed, area.nameOf(library.loadSuffix)) : [];
  });
  const dds: HostDd[] = [];
  for (const dd of parcel.call.dds)
    dds.push({ name: dd.name, statements: await statementsOf(area, parcel, dd) });
  return [...unpacking, { name: MAIN_STEP, program, parm, dds }];
}

async function statementsOf(area: WorkArea, parcel: Parcel, dd: CallDd): Promise<string[][]> {
  const shared = (ref: DatasetRef): string[] => [datasetParameter(ref), 'DISP=SHR'];
  const reading = (part: Reading): string[] => {
    if ('work' in part) return shared({ name: area.nameOf(part.work), member: part.member });
    const { status = 'SHR', normal } = part.disposition ?? {};
    const isDeleted = normal === 'DELETE';
    return [
      datasetParameter(part),
      isDeleted ? 'DISP=(OLD,DELETE)' : `DISP=${status === 'NEW' ? 'OLD' : status}`,
    ];
  };
  switch (dd.use) {
    case 'read':
      return (parcel.readings.get(dd.name) ?? []).map(reading);
    case 'print':
      return [['SYSOUT=*']];
    case 'dummy':
      return [['DUMMY']];
    case 'work':
      return [area.scratch()];
    case 'write': {
      const { kept, member, kind, isLibrary } = dd;
      if (!kept) return [area.allocation(area.nameOf(dd.name), member, kind.format, isLibrary)];
      await ensure(area.visit, kept.name, isLibrary, kind.format);
      const isAddedTo = kept.disposition?.status === 'MOD' && !isLibrary;
      return [[datasetParameter(kept), isAddedTo ? 'DISP=MOD' : 'DISP=SHR']];
    }
  }
}

async function fetchSpool(visit: ZosVisit, job: EndedJob): Promise<{ printed: Returned[]; log: string[] }> {
  const printed: Returned[] = [];
  const logs: string[][] = [];
  const isListingWanted = job.outcome?.kind === 'jcl-error';
  const files = await visit.call((session) => session.spoolFiles(job));
  const whole = await wholeSpool(visit, job, files.length);
  for (const [index, file] of files.entries()) {
    if (file.ddName === 'JESJCL' && !isListingWanted) continue;
    const lines = whole?.[index] ?? (await spoolLines(visit, job, file));
    const hasControl = hasCarriageControl(file, lines);
    if (isSystemFile(file) || file.step?.startsWith('UNPACK'))
      logs.push(hasControl ? lines.map((line) => line.slice(1)) : lines);
    else if (lines.length > 0) {
      const text = lines.map((line) => (hasControl ? line || ' ' : ` ${line}`)).join('\n');
      printed.push({
        ddName: file.ddName,
        member: null,
        content: 'print',
        format: CARD_FORMAT,
        bytes: Buffer.from(text),
      });
    }
  }
  return { printed, log: logs.flat() };
}

async function fetchOutput(area: WorkArea, dd: WriteDd, { outcome }: EndedJob): Promise<Returned[]> {
  const { visit } = area;
  const { name: ddName, kept, kind, isLibrary } = dd;
  if (kept?.fetches.length === 0) return [];
  const name = kept?.name ?? area.nameOf(ddName);
  const format = (kept && (await findDataset(visit, name))?.format) ?? kind.format;
  const hasFailed = outcome?.kind === 'completed' && outcome.returnCode > HIGHEST_WARNING;
  // What the host's own data set holds after a failure is from an earlier run.
  if (kept && hasFailed) return [];
  const all = isLibrary ? await visit.call((session) => session.members(name)) : [null];
  const members = all.filter((member) => kept?.fetches.includes(member) ?? true);
  if (isLibrary && isUndefined(format)) {
    const modules = await fetchModules(
      area,
      name,
      members.filter((member) => member !== null),
      'PACKED',
    );
    return [...modules].map(([member, bytes]) => ({ ddName, member, content: 'module', format, bytes }));
  }
  const returned: Returned[] = [];
  for (const member of members) {
    const bytes = await readBytes(visit, { name, member }, format).catch((error: unknown) => {
      // A tool that fails may never have opened it.
      if (hasFailed && isFailure(error, 'missing', 'rejected')) return Buffer.alloc(0);
      throw error;
    });
    if (bytes.length === 0) continue;
    const common = { ddName, member, format };
    if (kind.content === 'records') returned.push({ ...common, content: 'records', bytes });
    else if (kind.content !== 'text' || (format.lrecl === CARD_FORMAT.lrecl && isDeck(bytes)))
      returned.push({ ...common, content: 'object', bytes: asKept(visit, bytes) });
    else {
      const lines = await linesIn(bytes, format, zosSettingsOf(visit).codePage);
      returned.push({ ...common, content: 'text', bytes: Buffer.from(lines.join('\n')) });
    }
  }
  return returned;
}
