import type { MigrationInterface, QueryRunner } from 'typeorm';

export class NoteSpoolDiagnostics1798200000000 implements MigrationInterface {
  readonly name = 'NoteSpoolDiagnostics1798200000000';

  /** Of the jobs that are there already it is not known, so the spool is asked. */
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE jobs ADD spool_has_diagnostics boolean NOT NULL DEFAULT true');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE jobs DROP spool_has_diagnostics');
  }
}
