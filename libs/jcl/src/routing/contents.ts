/** What a data set or a file holds, as far as it decides where a link or a run can happen. */
import type { PlanStep, Route } from '@jobdeck/contracts';

/** One compile's names. */
export interface Unit {
  defines: string[];
  /** What the binder resolves. */
  calls: string[];
  /** The literal names that it loads at run time. */
  loads: string[];
}

/** An object or a module. */
export interface Code {
  kind: 'code';
  isZos: boolean;
  /** Where it is, as the user knows that. */
  file: string;
  /** The step that makes it, with a null route if that runs here. */
  maker?: { step: PlanStep; route: Route | null };
  /** It is in a host's library if it is anywhere. No host is asked. */
  isPresumed?: boolean;
  /** Null where they cannot be known. */
  units(): Promise<Unit[] | null>;
}

export type Part = Code | { kind: 'text'; lines: string[] } | { kind: 'unknown' };
export type Content = Part[];

const MOST_LINES = 200_000;

export const UNKNOWN: Content = [{ kind: 'unknown' }];

export const noUnits = (): Promise<null> => Promise.resolve(null);

export function codeIn(content: Content | null): Code[] {
  return content?.filter((part) => part.kind === 'code') ?? [];
}

/** Null unless all of it is text, and of a size that a source can have. */
export function linesIn(content: Content | null): string[] | null {
  if (!content?.every((part) => part.kind === 'text')) return null;
  const count = content.reduce((sum, { lines }) => sum + lines.length, 0);
  return count > MOST_LINES ? null : content.flatMap(({ lines }) => lines);
}

export function once<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () => (result ??= work());
}
