import type { Diagnostic, JobOutcome, JobStep, Labels, Lock, Role } from '@jobdeck/contracts';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Callback } from '../webhooks/addresses.js';

/**
 * `closing` and `purging` are decisions that other services have yet to carry out. They are stored first,
 * so that the sweep can finish what a crash interrupts.
 */
export type JobState = 'queued' | 'held' | 'running' | 'closing' | 'ended' | 'purging';

/** The large part of a job, which never changes and which lists do not read, is in the table `job_texts`. */
@Entity('jobs')
export class JobRow {
  @PrimaryGeneratedColumn('identity')
  number!: number;

  @Column('text')
  name!: string;

  @Column('text')
  owner!: string;

  @Column('text', { name: 'owner_role' })
  ownerRole!: Role;

  @Column('text')
  class!: string;

  @Column('integer')
  priority!: number;

  @Column('text')
  target!: string;

  @Column('jsonb')
  labels!: Labels;

  /** The webhooks that its submitter asked for. */
  @Column('json')
  callbacks!: Callback[];

  @Column('text')
  state!: JobState;

  @Column('json')
  locks!: Lock[];

  @Column('json')
  steps!: JobStep[];

  @Column('json')
  diagnostics!: Diagnostic[];

  /** If false, the steps have added none to those above. */
  @Column('boolean', { name: 'spool_has_diagnostics' })
  spoolHasDiagnostics!: boolean;

  /** While `closing`, the outcome to close with. Once ended, the journal's. */
  @Column('json', { nullable: true })
  outcome!: JobOutcome | null;

  @Column('text', { name: 'waiting_for', nullable: true })
  waitingFor!: string | null;

  @Column('integer')
  attempt!: number;

  /** Attempts that were lost since a step last committed. Those lost in an outage are not among them. */
  @Column('integer', { name: 'lost_attempts' })
  lostAttempts!: number;

  @Column('timestamptz', { name: 'lease_until', nullable: true })
  leaseUntil!: Date | null;

  @Column('boolean', { name: 'cancel_requested' })
  cancelRequested!: boolean;

  /** How many of the journal's entries this row and the spool reflect. */
  @Column('integer')
  recorded!: number;

  @Column('text')
  traceparent!: string;

  @Column('timestamptz', { name: 'submitted_at' })
  submittedAt!: Date;

  @Column('timestamptz', { name: 'queued_at' })
  queuedAt!: Date;

  @Column('timestamptz', { name: 'started_at', nullable: true })
  startedAt!: Date | null;

  @Column('timestamptz', { name: 'ended_at', nullable: true })
  endedAt!: Date | null;
}

/** What the submitter attached to a job. */
export type JobMarks = Pick<JobRow, 'labels' | 'callbacks'>;
