import {
  type Caller,
  type ClassLoad,
  type ConvertedJob,
  DEFAULT_JOB_CLASS,
  type Job,
  JobdeckError,
  type JobDescription,
  type JobSources,
  type JobsQuery,
  mayActFor,
  mayOperateFor,
  noSuchJob,
  type Page,
  type Person,
} from '@jobdeck/contracts';
import { sentFilesIn } from '@jobdeck/jcl';
import { Audit, Settings } from '@jobdeck/platform';
import { numberCursor, pageOf } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { jobIdOf, jobNumberOf } from './job-id.js';
import { toDescription, toJob } from './job-view.js';
import type { JobRow } from './job.entity.js';
import { JobsRepository } from './jobs.repository.js';

/** Reads jobs for those who may see them. */
@Injectable()
export class JobsService {
  constructor(
    private readonly jobs: JobsRepository,
    private readonly audit: Audit,
    private readonly settings: Settings,
  ) {}

  async reach(caller: Caller<'user' | 'job' | 'scheduler'>, id: string): Promise<JobRow> {
    return this.seenBy(caller, id, await this.jobs.find(jobNumberOf(id)));
  }

  async get(caller: Caller<'user'>, id: string): Promise<Job> {
    return (await this.view(caller, id)).job;
  }

  async view(caller: Caller<'user'>, id: string): Promise<{ job: Job; spoolHasDiagnostics: boolean }> {
    const row = this.seenBy(caller, id, await this.jobs.findWithPosition(jobNumberOf(id)));
    const job = toJob(row, this.settings.site);
    if (job.status === 'queued' && row.position) job.position = row.position;
    return { job, spoolHasDiagnostics: row.spoolHasDiagnostics };
  }

  async list(caller: Person, query: JobsQuery): Promise<Page<Job>> {
    const { owner = caller.user, name = '*', status } = query;
    const filter = {
      owners: listableOwners(caller, owner),
      owner,
      name,
      jobClass: query.class,
      result: query.result,
      statuses: status ? [status].flat() : null,
      labels: query.label ?? [],
      number: query.id === undefined ? null : jobNumberOf(query.id),
      before: numberCursor(query.cursor),
    };
    return pageOf(
      await this.jobs.list(filter, query.limit + 1),
      query.limit,
      (row) => String(row.number),
      (row) => toJob(row, this.settings.site),
    );
  }

  async queues(): Promise<ClassLoad[]> {
    const { classes } = this.settings.site;
    const counted = await this.jobs.countByClass();
    const names = new Set(['A', ...Object.keys(classes), ...counted.map(({ name }) => name)]);
    return [...names].sort().map((name) => ({
      ...(counted.find((one) => one.name === name) ?? { name, running: 0, queued: 0, held: 0 }),
      concurrency: (classes[name] ?? DEFAULT_JOB_CLASS).concurrency,
    }));
  }

  async source(caller: Caller<'user'>, id: string): Promise<string> {
    const { source } = await this.privateText(caller, id);
    if (source !== undefined) return source;
    throw new JobdeckError('not-found', `No JCL was kept for ${id}.`, {
      remedy: 'Its spool file JESJCL shows what it ran.',
    });
  }

  async sources(caller: Caller<'user'>, id: string): Promise<JobSources> {
    const { source, origin, plan } = await this.privateText(caller, id);
    const files = new Map((plan ? sentFilesIn(plan) : []).map((file) => [file.path, file]));
    // JES2's priority statement is all that can stand before the JOB statement.
    const firstLine = origin.line - Number(source?.startsWith('/*'));
    return {
      jcl: source === undefined ? null : { file: origin.file, firstLine },
      files: [...files.values()],
    };
  }

  async describe(caller: Caller<'user' | 'job' | 'scheduler'>, id: string): Promise<JobDescription> {
    const row = await this.reach(caller, id);
    return toDescription(row, await this.jobs.textOf(row.number), this.settings.site);
  }

  private seenBy<Row extends JobRow>(
    caller: Caller<'user' | 'job' | 'scheduler'>,
    id: string,
    row: Row | null,
  ): Row {
    if (row && maySee(caller, row)) return row;
    if (row && 'user' in caller)
      this.audit.record('refusal', caller.user, `${jobIdOf(row.number)} belongs to ${row.owner}.`);
    throw noSuchJob(id);
  }

  /** In-stream data is as private as output, so an operator may not read it. */
  private async privateText(caller: Caller<'user'>, id: string): Promise<ConvertedJob> {
    const { number, owner } = await this.reach(caller, id);
    if (mayActFor(caller, owner)) return this.jobs.textOf(number);
    throw new JobdeckError('not-allowed', `An operator controls ${id}, but may not read its JCL.`, {
      remedy: 'Ask its owner or an administrator.',
    });
  }
}

function maySee(caller: Caller<'user' | 'job' | 'scheduler'>, row: JobRow): boolean {
  if (caller.kind === 'user') return mayOperateFor(caller, row.owner);
  return caller.kind === 'scheduler' || caller.job === jobIdOf(row.number);
}

function listableOwners(caller: Person, owner: string): string[] | null {
  if (/[*?]/.test(owner))
    return caller.role === 'developer'
      ? [caller, ...(caller.surrogateOf ?? [])].map(({ user }) => user)
      : null;
  if (mayOperateFor(caller, owner)) return [owner];
  throw new JobdeckError('not-allowed', `${caller.user} may not list the jobs of ${owner}.`, {
    remedy: 'Leave the owner out to list your own.',
  });
}
