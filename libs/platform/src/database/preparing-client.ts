import pg from 'pg';

/** TypeORM writes a new text for each length of a list, so the names must run out. */
const MOST_STATEMENTS = 400;

const names = new Map<string, string>();

/** Names each statement that comes with a list of parameters, even an empty one. PostgreSQL then parses and plans it once, which is most of a small one's cost. */
export class PreparingClient extends pg.Client {
  // One signature cannot be written for all of pg's overloads, and `never` suits each.
  override query(...args: unknown[]): never {
    const [text, values, ...rest] = args;
    const name = typeof text === 'string' && Array.isArray(values) && nameOf(text);
    const query = super.query.bind(this) as (...args: unknown[]) => never;
    return name ? query({ name, text, values }, ...rest) : query(...args);
  }
}

function nameOf(text: string): string | undefined {
  if (!names.has(text) && names.size < MOST_STATEMENTS) names.set(text, `jobdeck_${names.size}`);
  return names.get(text);
}
