import { type DatasetChange, type DatasetRef, patternToRegExp } from '@jobdeck/contracts';
import { activeGenerations, generationPatternOf } from '@jobdeck/jcl';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager, In, MoreThan, MoreThanOrEqual } from 'typeorm';
import { DatasetRow, MemberRow } from './dataset.entity.js';
import { sortKeyOf } from './sort-key.js';

/** These names, those under this first qualifier, and those that the first matching rule allows. */
export interface Readable {
  qualifier: string;
  names: string[];
  rules: { qualifier: string; expression: string; allows: boolean }[];
}

const IS_READABLE = `(split_part(dataset.name, '.', 1) = :qualifier OR dataset.name = ANY(:names) OR (
  SELECT allows FROM ROWS FROM (json_to_recordset(:rules) AS (qualifier text, expression text, allows boolean))
    WITH ORDINALITY AS rule (qualifier, expression, allows, place)
  WHERE CASE WHEN rule.qualifier = split_part(dataset.name, '.', 1)
    THEN dataset.name ~ expression OR regexp_replace(dataset.name, '[.]G[0-9]{4}V[0-9]{2}$', '') ~ expression END
  ORDER BY place LIMIT 1))`;

export interface DatasetSearch {
  pattern: string;
  /** Null for no limit. */
  within: Readable | null;
  start?: string;
  after?: string;
  count?: number;
}

export interface MemberSearch {
  names?: string[];
  pattern?: string;
  start?: string;
  after?: string;
  count?: number;
}

export type Totals = Pick<DatasetRow, 'name' | 'bytes' | 'records'>;

@Injectable()
export class DatasetsRepository {
  constructor(private readonly database: DataSource) {}

  async find(name: string, transaction: EntityManager = this.database.manager): Promise<DatasetRow | null> {
    return (await this.findAll([name], transaction))[0] ?? null;
  }

  /** Every write to a data set or to one of its members updates this row, and so waits for the transaction. */
  lock(name: string, transaction: EntityManager): Promise<DatasetRow | null> {
    return transaction
      .createQueryBuilder(DatasetRow, 'dataset')
      .where({ name })
      .setLock('pessimistic_write')
      .getOne();
  }

  findAll(names: string[], transaction: EntityManager = this.database.manager): Promise<DatasetRow[]> {
    return transaction.findBy(DatasetRow, { name: In(names) });
  }

  /**
   * Makes a search walk its index and stop at its count. Until PostgreSQL has analysed a table, as after
   * an import or a restore, it would read and sort all matches for every page.
   */
  readPage<Row>(search: (transaction: EntityManager) => Promise<Row[]>): Promise<Row[]> {
    return this.database.transaction(async (transaction) => {
      await transaction.query('SET LOCAL enable_sort = off');
      return search(transaction);
    });
  }

  search(
    { pattern, within, start, after = '', count }: DatasetSearch,
    transaction: EntityManager = this.database.manager,
  ): Promise<DatasetRow[]> {
    const expression = patternToRegExp(pattern);
    // `A.**` matches A itself, so the dot before a wildcard is no part of the prefix.
    const prefix = `${sortKeyOf(pattern.toUpperCase().replace(/\.?[*%].*/, ''))}%`;
    const query = transaction
      .createQueryBuilder(DatasetRow, 'dataset')
      .where('dataset.sortKey LIKE :prefix AND dataset.name ~ :expression', { prefix, expression })
      .andWhere({ sortKey: MoreThan(sortKeyOf(after)) });
    if (start) query.andWhere({ sortKey: MoreThanOrEqual(sortKeyOf(start)) });
    if (within) query.andWhere(IS_READABLE, { ...within, rules: JSON.stringify(within.rules) });
    return query.orderBy('dataset.sortKey').limit(count).getMany();
  }

  /** The names of a group's generations, newest first. Any other data set has none. */
  async generations({ name, attributes }: DatasetRow, transaction?: EntityManager): Promise<string[]> {
    if (!attributes.generationGroup) return [];
    const found = await this.search({ pattern: generationPatternOf(name), within: null }, transaction);
    return activeGenerations(name, attributes.generationGroup, found);
  }

  members(
    library: string,
    { names, pattern, start, after = '', count }: MemberSearch = {},
    transaction: EntityManager = this.database.manager,
  ): Promise<MemberRow[]> {
    const query = transaction
      .createQueryBuilder(MemberRow, 'member')
      .where({ library, sortKey: MoreThan(sortKeyOf(after)) });
    if (names) query.andWhere('member.name = ANY(:names)', { names });
    if (pattern) query.andWhere('member.name ~ :expression', { expression: patternToRegExp(pattern) });
    if (start) query.andWhere({ sortKey: MoreThanOrEqual(sortKeyOf(start)) });
    return query.orderBy('member.sortKey').limit(count).getMany();
  }

  libraryTotals(names: string[]): Promise<Totals[]> {
    return this.database.query(
      `SELECT library AS name, sum(bytes)::bigint AS bytes, sum(records)::bigint AS records
       FROM members WHERE library = ANY($1) GROUP BY library`,
      [names],
    );
  }

  /** Keeps times and statistics. `to` is a data set's name, or for a member, a member's. */
  async rename(transaction: EntityManager, { name, member }: DatasetRef, to: string): Promise<void> {
    const renamed = { name: to, sortKey: sortKeyOf(to) };
    if (member !== null) {
      await transaction.update(MemberRow, { library: name, name: member }, renamed);
      return;
    }
    // Members refer to their library by its name, so both rows have to exist while they move.
    await transaction.query(
      `INSERT INTO datasets (name, sort_key, attributes, blob, bytes, records, encoding, changed_at, created_at)
       SELECT $2, $3, attributes, blob, bytes, records, encoding, changed_at, created_at FROM datasets WHERE name = $1`,
      [name, renamed.name, renamed.sortKey],
    );
    await transaction.update(MemberRow, { library: name }, { library: to });
    await transaction.delete(DatasetRow, { name });
  }

  async apply(transaction: EntityManager, changes: DatasetChange[], user: string): Promise<void> {
    for (const change of changes) {
      if (change.action === 'define') await define(transaction, change);
      else if (change.action === 'write') await write(transaction, change, user);
      else if (change.member === null) await transaction.delete(DatasetRow, { name: change.name });
      else await transaction.delete(MemberRow, { library: change.name, name: change.member });
    }
  }
}

async function define(
  transaction: EntityManager,
  { name, attributes }: Extract<DatasetChange, { action: 'define' }>,
): Promise<void> {
  await transaction.query(
    `INSERT INTO datasets (name, sort_key, attributes) VALUES ($1, $2, $3)
     ON CONFLICT (name) DO UPDATE SET attributes = excluded.attributes, changed_at = now()`,
    [name, sortKeyOf(name), JSON.stringify(attributes)],
  );
}

async function write(
  transaction: EntityManager,
  { name, member, content }: Extract<DatasetChange, { action: 'write' }>,
  user: string,
): Promise<void> {
  const { blob, bytes, records, encoding } = content;
  const stored = { blob, bytes, records, encoding, changedAt: new Date() };
  const { affected } = await transaction.update(
    DatasetRow,
    { name },
    member === null ? stored : { changedAt: stored.changedAt },
  );
  if (affected !== 1) throw new Error(`${name} is written before it is defined`);
  if (member === null) return;
  await transaction.query(
    `INSERT INTO members AS old
       (library, name, sort_key, blob, bytes, records, encoding, changed_at, changed_by, created_at, initial_records)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $8, $6)
     ON CONFLICT (library, name) DO UPDATE SET
       blob = $4, bytes = $5, records = $6, encoding = $7, changed_at = $8, changed_by = $9, changes = old.changes + 1,
       created_at = coalesce(old.created_at, old.changed_at), initial_records = coalesce(old.initial_records, old.records)`,
    [name, member, sortKeyOf(member), blob, bytes, records, encoding, stored.changedAt, user],
  );
}
