import { DEFAULT_POOL, type Site } from '@jobdeck/contracts';

/** The classes that are named, or else all the others. The default pool can be told only by those that it lacks. */
export interface ClassChoice {
  names: string[];
  areChosen: boolean;
}

export function classesOf({ classes }: Site, pools: string[]): ClassChoice {
  const areChosen = !pools.includes(DEFAULT_POOL);
  const named = Object.entries(classes).filter(([, { pool }]) => pools.includes(pool) === areChosen);
  return { names: named.map(([name]) => name), areChosen };
}
