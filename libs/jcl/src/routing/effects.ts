/** What steps other than compiles and links do to the data sets that a later link or run may take. */
import type { DatasetDefinition, Definition, PlanStep } from '@jobdeck/contracts';
import { roleOf } from '../check/dd-roles.js';
import { datasetsOf } from '../run/locks.js';
import type { Holdings } from './holdings.js';

export function definitionsOf({ dds }: PlanStep, ddName: string): Definition[] {
  return dds.find(({ name }) => name === ddName)?.definitions ?? [];
}

export function outputOf(step: PlanStep, ddName: string): DatasetDefinition | undefined {
  return definitionsOf(step, ddName).find((definition) => definition.kind === 'dataset');
}

/** New data sets are empty, but for the files that they receive. */
export function allocated(before: Holdings, step: PlanStep): Holdings {
  let holdings = before;
  for (const definition of step.dds.flatMap(datasetsOf)) {
    const { disposition, receives = [], member: own } = definition;
    if (disposition.status === 'NEW') holdings = holdings.emptied(definition);
    if (receives.length === 0) continue;
    holdings = holdings.changed(definition, async (member, earlier) =>
      member === own
        ? before.read(own === null ? receives : receives.slice(0, 1))
        : (member !== null && (await before.find(receives, member))) || earlier(),
    );
  }
  return holdings;
}

export function disposed(holdings: Holdings, step: PlanStep): Holdings {
  return step.dds
    .flatMap(datasetsOf)
    .filter(({ disposition }) => disposition.normal === 'DELETE')
    .reduce((after, definition) => after.emptied(definition), holdings);
}

export function afterAnyProgram(holdings: Holdings, step: PlanStep): Holdings {
  return step.dds
    .filter(({ name }) => ['output', 'unknown'].includes(roleOf(step, name)))
    .flatMap(datasetsOf)
    .reduce((after, definition) => after.doubted(definition), holdings);
}

/** IDCAMS also changes data sets that only its commands name. `others` are those of the job's other steps. */
export function afterIdcams(holdings: Holdings, step: PlanStep, others: DatasetDefinition[]): Holdings {
  const cards = definitionsOf(step, 'SYSIN');
  const text = cards.flatMap((card) => (card.kind === 'instream' ? card.records : '.*')).join(' ');
  const mayName = ({ name }: DatasetDefinition): boolean =>
    text.includes('.*') || text.toUpperCase().includes(name);
  return others
    .filter(mayName)
    .reduce((after, place) => after.doubted({ ...place, member: null }), afterAnyProgram(holdings, step));
}

export function afterIebgener(holdings: Holdings, step: PlanStep): Holdings {
  const output = outputOf(step, 'SYSUT2');
  return output ? holdings.written(output, () => holdings.read(definitionsOf(step, 'SYSUT1'))) : holdings;
}
