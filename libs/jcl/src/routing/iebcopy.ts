/** Which members an IEBCOPY step leaves in its output libraries. */
import { patternToRegExp, type PlanStep } from '@jobdeck/contracts';
import { datasetsOf } from '../run/locks.js';
import { linesIn, once } from './contents.js';
import { afterAnyProgram, definitionsOf } from './effects.js';
import type { Holdings } from './holdings.js';

interface Copy {
  output: string;
  inputs: { ddName: string; replaces: boolean }[];
  selected: { pattern: string; newName: string; replaces: boolean }[];
  excluded: string[];
}

const STATEMENT_COLUMNS = 71;

export function afterIebcopy(holdings: Holdings, step: PlanStep): Holdings {
  const replacesAll = /\bREPLACE\b/.test(step.parm ?? '');
  const stated = once(async () => {
    const lines = linesIn(await holdings.read(definitionsOf(step, 'SYSIN')));
    return lines && copiesIn(lines);
  });
  return step.dds.reduce((after, dd) => {
    const [output] = datasetsOf(dd);
    if (!output || dd.name === 'SYSIN') return after;
    return after.changed(output, async (member, before) => {
      if (member === null) return before();
      const copies = await stated();
      if (!copies) return afterAnyProgram(holdings, step).find([output], member);
      let content = await before();
      for (const copy of copies.filter((one) => one.output === dd.name)) {
        const chosen = choiceFor(copy, member);
        if (!chosen) continue;
        for (const { ddName, replaces } of copy.inputs) {
          const copied = await holdings.find(definitionsOf(step, ddName), chosen.from);
          if (copied && (!content || replacesAll || replaces || chosen.replaces)) content = copied;
          // A selected member comes from the first library that has it.
          if (copied && copy.selected.length > 0) break;
        }
      }
      return content;
    });
  }, holdings);
}

/** Under which name a copy takes what it stores as `member`. */
function choiceFor({ selected, excluded }: Copy, member: string): { from: string; replaces: boolean } | null {
  const matches = (pattern: string): boolean => new RegExp(patternToRegExp(pattern)).test(member);
  if (selected.length === 0) return excluded.some(matches) ? null : { from: member, replaces: false };
  const choice = selected.find(({ pattern, newName }) => (newName ? newName === member : matches(pattern)));
  return choice ? { from: choice.newName ? choice.pattern : member, replaces: choice.replaces } : null;
}

/** It passes over what is not valid, which the utility reports. */
function copiesIn(lines: string[]): Copy[] {
  const copies: Copy[] = [];
  const begin = (output = 'SYSUT2'): Copy => {
    const copy = { output, inputs: [], selected: [], excluded: [] };
    copies.push(copy);
    return copy;
  };
  const text = lines
    .filter((line) => !line.startsWith('*'))
    .map((line) => line.slice(0, STATEMENT_COLUMNS).toUpperCase())
    .join('\n')
    .replace(/(?<=^\S* +(?:\w+ +)?\S*,)(?: .*)?\n +/gm, '');
  for (const [, operation = 'INDD', operands = ''] of text.matchAll(/^\S* +(?:(\w+)(?: +|$))?(\S*)/gm)) {
    let copy = operation.startsWith('C') ? begin() : (copies.at(-1) ?? begin());
    if (operation === 'INDD' && copy.selected.length + copy.excluded.length > 0) copy = begin(copy.output);
    for (const [, keyword = '', value = ''] of operands.matchAll(
      /(\w+)=(\((?:[^()]|\([^()]*\))*\)|[^,]*)/g,
    )) {
      const items = (value.replace(/^\((.*)\)$/, '$1').match(/\([^)]*\)|[^,]+/g) ?? [])
        .map((item) => item.replace(/[()]/g, '').split(','))
        .filter(([name = '']) => /^[A-Z0-9@#$*%]{1,8}$/.test(name));
      if (keyword.startsWith('O')) copy.output = value;
      for (const [name = '', second = '', third] of items) {
        if (keyword.startsWith('I')) copy.inputs.push({ ddName: name, replaces: second === 'R' });
        else if (!/^M(?:EMBER)?$/.test(keyword)) continue;
        else if (operation.startsWith('E')) copy.excluded.push(name);
        else copy.selected.push({ pattern: name, newName: second, replaces: third === 'R' });
      }
    }
  }
  if (copies.length === 0) begin();
  for (const { inputs } of copies)
    if (inputs.length === 0) inputs.push({ ddName: 'SYSUT1', replaces: false });
  return copies;
}
