import type { CheckReport } from '@jobdeck/contracts';
import { draftJobs } from '../convert.js';
import type { ConvertOptions } from '../options.js';
import type { JobRouter } from '../routing/route-steps.js';
import { datasetsOf } from '../run/locks.js';
import { CatalogModel, type Probe } from './catalog-model.js';
import { JobCheck } from './job-check.js';

export interface CheckOptions extends ConvertOptions {
  probe: Probe;
  /** Left out where no job can go to a host. */
  router?: JobRouter;
}

/**
 * Every error that can be found without running, and what each job would do to the catalog.
 * Each job sees what the jobs before it in the text leave behind.
 */
export async function checkJcl(text: string, options: CheckOptions): Promise<CheckReport> {
  const { routing, router } = options;
  const { drafts, diagnostics } = await draftJobs(text, { ...options, routing: undefined });
  const report: CheckReport = { jobs: [], diagnostics };
  const searchedOnHosts = new Set<string>();
  const catalog = new CatalogModel(async (ref) => {
    // No host is asked, so what a job may find there is taken to exist.
    if (routing?.ownersOf(ref.name).length) return { status: 'found' };
    const answer = await options.probe(ref);
    return answer.status === 'no-dataset' && searchedOnHosts.has(ref.name) ? { status: 'found' } : answer;
  });
  for (const draft of drafts) {
    const { plan: routed, diagnostics: found } =
      (await router?.route({ ...draft.job, plan: draft.plan })) ?? draft.job;
    const [job, plan] = [{ ...draft.job, diagnostics: found }, routed ?? draft.plan];
    const syslibs = plan.steps.flatMap(({ route, dds }) =>
      route ? dds.filter(({ name }) => name === 'SYSLIB') : [],
    );
    for (const { name } of syslibs.flatMap(datasetsOf)) searchedOnHosts.add(name);
    const check = new JobCheck(plan, catalog);
    if (job.typrun !== 'DELETE') await check.run();
    const { creates, changes, deletes } = check;
    report.jobs.push({ name: job.name, creates: [...creates], changes: [...changes], deletes: [...deletes] });
    for (const diagnostic of [...job.diagnostics, ...check.diagnostics]) diagnostics.push(diagnostic);
  }
  return report;
}
