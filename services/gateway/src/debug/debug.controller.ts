import {
  type CoverageQuery,
  coverageQuerySchema,
  coverageSchema,
  debugMessages as debug,
  type EntryPoint,
  entryPointChangeSchema,
  entryPointSchema,
  type Job,
  jobSchema,
  type NewEntryPoint,
  newEntryPointSchema,
  type Page,
  pageSchema,
} from '@jobdeck/contracts';
import { Bus } from '@jobdeck/platform';
import { Body, Controller, Delete, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { sendBytes, TakesJson } from '../http/bodies.js';
import { API, Route } from '../http/openapi.js';
import { type Session, SignedIn } from '../http/sign-in.guard.js';
import { JobViews } from '../jobs/job-views.js';

const MEDIA_TYPES = {
  json: 'application/json',
  text: 'text/plain',
  lcov: 'text/plain',
  cobertura: 'application/xml',
};
const NOT_AN_ID = "Give the entry point's number, which `jobdeck entry-point ls` shows";
const EntryPointId = (): ParameterDecorator =>
  Param('entryPoint', { schema: z.coerce.number(NOT_AN_ID).pipe(z.int32(NOT_AN_ID)) });

@Controller(API)
export class DebugController {
  constructor(
    private readonly bus: Bus,
    private readonly views: JobViews,
  ) {}

  @Post('entry-points')
  @Route({ summary: "Stop a user's jobs when they enter a program", status: 201, gives: entryPointSchema })
  @TakesJson()
  add(
    @SignedIn() session: Session,
    @Body({ schema: newEntryPointSchema }) body: NewEntryPoint,
  ): Promise<EntryPoint> {
    return this.bus.call(debug.addEntryPoint, session, body);
  }

  @Get('entry-points')
  @Route({
    summary: 'List the entry points that you have set, or that stop your jobs',
    gives: pageSchema(entryPointSchema),
  })
  async list(@SignedIn() session: Session): Promise<Page<EntryPoint>> {
    return { items: await this.bus.call(debug.listEntryPoints, session, {}), next: null };
  }

  @Patch('entry-points/:entryPoint')
  @Route({ summary: 'Enable or disable an entry point', gives: entryPointSchema })
  @TakesJson()
  change(
    @SignedIn() session: Session,
    @EntryPointId() id: number,
    @Body({ schema: entryPointChangeSchema }) { enabled }: { enabled: boolean },
  ): Promise<EntryPoint> {
    return this.bus.call(debug.changeEntryPoint, session, { id, enabled });
  }

  @Delete('entry-points/:entryPoint')
  @Route({ summary: 'Remove an entry point', status: 204 })
  async remove(@SignedIn() session: Session, @EntryPointId() id: number): Promise<void> {
    await this.bus.call(debug.removeEntryPoint, session, { id });
  }

  @Get('coverage/jobs')
  @Route({ summary: 'List your latest 30 jobs that have coverage', gives: pageSchema(jobSchema) })
  async coveredJobs(@SignedIn() session: Session): Promise<Page<Job>> {
    const jobs = await this.bus.call(debug.coveredJobs, session, {});
    return { items: await this.views.completeAll(session, jobs), next: null };
  }

  @Get('coverage')
  @Route({
    summary: 'Get the line and paragraph coverage of jobs, merged',
    description: 'As JSON, or with `format` as a summary, LCOV or Cobertura.',
    gives: coverageSchema,
  })
  async coverage(
    @SignedIn() session: Session,
    @Query({ schema: coverageQuerySchema }) query: CoverageQuery,
    @Res() response: Response,
  ): Promise<void> {
    const { bytes } = await this.bus.stream(debug.coverage, session, query);
    await sendBytes(response, MEDIA_TYPES[query.format], bytes);
  }
}
