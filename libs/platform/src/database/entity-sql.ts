/**
 * SQL from an entity's columns, written once. It is for the statements that every job makes, where TypeORM takes
 * longer to write one than PostgreSQL to run it.
 */
import type { Type } from '@nestjs/common';
import type { DataSource } from 'typeorm';

export interface Insertion {
  sql: string;
  /** How many parameters `sql` has. */
  count: number;
  valuesOf(row: object): unknown[];
}

/** The columns under the names of their properties. */
export function selectListOf(database: DataSource, entity: Type): string {
  const { columns } = database.getMetadata(entity);
  return columns.map(({ databaseName, propertyName }) => `"${databaseName}" AS "${propertyName}"`).join(', ');
}

/** An INSERT of one row, with every column that is not generated. */
export function insertionOf(database: DataSource, entity: Type): Insertion {
  const { tableName, columns } = database.getMetadata(entity);
  const given = columns.filter(({ isGenerated }) => !isGenerated);
  const names = given.map(({ databaseName }) => `"${databaseName}"`).join(', ');
  return {
    sql: `INSERT INTO "${tableName}" (${names}) VALUES (${given.map((_, index) => `$${index + 1}`).join(', ')})`,
    count: given.length,
    valuesOf: (row) =>
      given.map((column): unknown =>
        database.driver.preparePersistentValue(column.getEntityValue(row), column),
      ),
  };
}
