/** The calls that can be known before a job runs: those whose name is a literal. */
import { scanCobol } from '@jobdeck/cobol/source';
import { type Definition, includeNameOf, type PlanStep, type Route } from '@jobdeck/contracts';
import { builtInNameOf } from '../run/programs.js';
import { type Code, codeIn, linesIn, type Unit } from './contents.js';
import { definitionsOf } from './effects.js';
import type { Holdings } from './holdings.js';
import { namesInSource } from './stored.js';

/** What a compile step will make. Null for another language than COBOL, and for a source that is yet to be written. */
export async function unitsOfCompile(
  step: PlanStep,
  route: Route | null,
  holdings: Holdings,
): Promise<Unit[] | null> {
  const isStated = step.parmDd === null && definitionsOf(step, 'SYSOPTF').length === 0;
  if (builtInNameOf(step.program) !== 'IGYCRCTL' || !isStated) return null;
  const source = linesIn(await holdings.read(definitionsOf(step, 'SYSIN')))?.join('\n');
  if (source === undefined) return null;
  const texts = [source];
  const copied = new Set<string>();
  for (const text of texts) {
    for (const { name, library } of scanCobol(text).copies) {
      const [ddName, member] = [library?.slice(0, 8) ?? 'SYSLIB', includeNameOf(name).slice(0, 8)];
      if (copied.has(`${ddName} ${member}`)) continue;
      copied.add(`${ddName} ${member}`);
      const lines = linesIn(await holdings.find(definitionsOf(step, ddName), member));
      if (lines) texts.push(lines.join('\n'));
    }
  }
  const options = [route?.options, step.parm, scanCobol(source).options].join(' ').toUpperCase();
  const isDynamic = options
    .match(/\b(?:NO)?DYN(?:AM)?\b/g)
    ?.at(-1)
    ?.startsWith('DYN');
  const { defines, called } = namesInSource(texts);
  return [{ defines, calls: isDynamic ? [] : called, loads: isDynamic ? called : [] }];
}

/** The first module of the other platform that `program` loads, itself or by way of others. */
export async function findForeignCallee(
  program: Code,
  libraries: Definition[],
  holdings: Holdings,
): Promise<Code | undefined> {
  const modules = [program];
  const seen = new Set<string>();
  for (const module of modules) {
    for (const name of (await module.units())?.flatMap(({ loads }) => loads) ?? []) {
      if (seen.has(name)) continue;
      seen.add(name);
      const [callee] = codeIn(await holdings.find(libraries, name));
      if (!callee || callee.isPresumed) continue;
      if (callee.isZos !== program.isZos) return callee;
      modules.push(callee);
    }
  }
  return undefined;
}
