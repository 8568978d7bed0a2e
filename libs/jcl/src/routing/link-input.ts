/** Reads a link step's input as the binder will, to find the objects that it takes and the modules that it stores. */
import type { PlanStep } from '@jobdeck/contracts';
import { type Code, codeIn, type Content, type Unit, UNKNOWN } from './contents.js';
import { definitionsOf } from './effects.js';
import type { Holdings } from './holdings.js';

export interface Module {
  /** From NAME and ALIAS. */
  names: string[];
  taken: Code[];
  /** Some of its input could not be read, or changes how names are resolved. */
  isInDoubt: boolean;
}

const CONTINUATION_COLUMN = 71;
const CONTINUED_FROM = 15;
/** Members may include each other. */
const MOST_READ = 20_000;
const DEEPEST_INCLUDE = 16;
const CHANGES_NAMES = ['CHANGE', 'REPLACE', 'RENAME', 'LIBRARY', 'AUTOCALL', 'IMPORT'];
/** A runner has these built in, and searches no library for them. */
const RUNTIME_SERVICE = /^CEE/;
const NO_AUTOCALL = /\b(?:NCAL|NOCALL|CALL[=(]NO)\b/i;

export class LinkInput {
  /** The last is the one that SYSLMOD names. */
  readonly modules: Module[] = [];
  private draft = this.begin();
  /** Cards, objects and members so far. */
  private read = 0;

  private constructor(
    private readonly step: PlanStep,
    private readonly holdings: Holdings,
  ) {}

  static async of(step: PlanStep, holdings: Holdings): Promise<LinkInput> {
    const input = new LinkInput(step, holdings);
    await input.take(await holdings.read(definitionsOf(step, 'SYSLIN')), 0);
    return input;
  }

  get taken(): Code[] {
    return this.modules.flatMap(({ taken }) => taken);
  }

  /** Adds what the binder will find in SYSLIB for the calls that are left open. */
  async callLibraries(): Promise<void> {
    const { parm, parmDd } = this.step;
    if (parmDd !== null || NO_AUTOCALL.test(parm ?? '')) return;
    const syslib = definitionsOf(this.step, 'SYSLIB');
    for (const module of this.modules) {
      const units = (await unitsOf(module)) ?? [];
      const seen = new Set(units.flatMap(({ defines }) => defines));
      for (const unit of units) {
        for (const name of unit.calls.filter(
          (called) => !seen.has(called) && !RUNTIME_SERVICE.test(called),
        )) {
          seen.add(name);
          const found = codeIn(await this.holdings.find(syslib, name)).filter((code) => !code.isPresumed);
          module.taken.push(...found);
          const added = (await unitsOf({ ...module, taken: found })) ?? [];
          units.push(...added);
          for (const defined of added.flatMap(({ defines }) => defines)) seen.add(defined);
        }
      }
    }
  }

  private begin(): Module {
    const module = { names: [], taken: [], isInDoubt: false };
    this.modules.push(module);
    return module;
  }

  private async take(content: Content, depth: number): Promise<void> {
    for (const part of content) {
      this.read += part.kind === 'text' ? part.lines.length : 1;
      if (part.kind === 'unknown' || this.read > MOST_READ) this.draft.isInDoubt = true;
      else if (part.kind === 'code') this.draft.taken.push(part);
      else for (const statement of statementsIn(part.lines)) await this.obey(statement, depth);
    }
  }

  private async obey(statement: string, depth: number): Promise<void> {
    const [, verb = '', list = ''] = /^\s+(\S+)\s*((?:[^\s,]|,\s*)*)/.exec(statement.toUpperCase()) ?? [];
    const operands = [...list.matchAll(/([^\s,(]+)(?:\(([^)]*)\))?/g)].filter(
      ([text]) => !text.startsWith('-'),
    );
    if (CHANGES_NAMES.includes(verb)) this.draft.isInDoubt = true;
    if (verb === 'NAME' || verb === 'ALIAS') this.draft.names.push(...operands.map(([, name = '']) => name));
    if (verb === 'NAME') this.draft = this.begin();
    for (const [, ddName = '', members] of verb === 'INCLUDE' ? operands : []) {
      const dd = definitionsOf(this.step, ddName);
      for (const member of members?.split(/\s*,\s*/) ?? [null]) {
        const mayRead = dd.length > 0 && depth < DEEPEST_INCLUDE && this.read++ < MOST_READ;
        const content = mayRead && (await (member ? this.holdings.find(dd, member) : this.holdings.read(dd)));
        await this.take(content || UNKNOWN, depth + 1);
      }
    }
  }
}

/** Of two with one name the first stays. Null unless all are known. */
export async function unitsOf({ taken, isInDoubt }: Module): Promise<Unit[] | null> {
  if (isInDoubt) return null;
  const units: Unit[] = [];
  const defined = new Set<string>();
  for (const code of taken) {
    const own = await code.units();
    if (!own) return null;
    for (const unit of own) {
      if (defined.has(unit.defines[0] ?? '')) continue;
      units.push(unit);
      for (const name of unit.defines) defined.add(name);
    }
  }
  return units;
}

function statementsIn(lines: string[]): string[] {
  const statements: string[] = [];
  let isOpen = false;
  for (const line of lines) {
    const text = line.slice(0, CONTINUATION_COLUMN);
    statements.push(isOpen ? `${statements.pop()?.trimEnd()}${text.slice(CONTINUED_FROM)}` : text);
    isOpen = !text.startsWith('*') && line.charAt(CONTINUATION_COLUMN).trim() !== '';
  }
  return statements;
}
