import type { Leftover, Turn, TurnRequest } from '@jobdeck/contracts';
import { lockUntilCommit } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';

/** A runner goes on tidying up on the host after the job's end. */
const HAS_JUST_ENDED = `ended_at > now() - interval '5 seconds'`;
/** Those who wait ask again every few seconds, and no reader takes this long. */
const IS_LIVE = `(
  state = 'waiting' AND seen_at > now() - interval '10 seconds'
  OR state = 'holding' AND (job IS NULL AND seen_at > now() - interval '10 minutes'
    OR EXISTS (SELECT FROM jobs WHERE number = turns.job AND (jobs.state IN ('queued', 'running') OR ${HAS_JUST_ENDED}))))`;
const JOB_IS_OVER = `NOT EXISTS (SELECT FROM jobs WHERE number = turns.job AND jobs.state NOT IN ('ended', 'purging'))`;
const LEFTOVERS_AT_ONCE = 10;

export interface LiveTurn {
  ticket: string;
  isOfJob: boolean;
  targets: string[];
  /** Null, as is the slot, while it waits. */
  target: string | null;
  slot: number | null;
}

/**
 * A turn is `waiting`, then `holding` a slot of a target, then `done`, or `left` if something of it may remain on
 * the host. Its record outlives it until the job ends, so that no later attempt does the same work again.
 */
@Injectable()
export class TurnsRepository {
  constructor(private readonly database: DataSource) {}

  exclusively<Result>(work: (transaction: EntityManager) => Promise<Result>): Promise<Result> {
    return this.database.transaction(async (transaction) => {
      // A turn that a crash of the database forgets is asked for again. Its record is committed in full.
      await transaction.query('SET LOCAL synchronous_commit = off');
      await lockUntilCommit(transaction, 'scheduler.turns');
      return work(transaction);
    });
  }

  /** Frees what earlier attempts held, and passes on the turn in which one of them began this work. */
  async takeOver(
    transaction: EntityManager,
    job: number,
    part: string,
    attempt: number,
  ): Promise<Turn | null> {
    await transaction.query(
      `UPDATE turns SET state = 'left' WHERE job = $1 AND attempt < $2 AND state IN ('waiting', 'holding')`,
      [job, attempt],
    );
    const [[turn]] = await transaction.query<[Turn[]]>(
      `UPDATE turns SET state = 'holding', attempt = $3
       WHERE job = $1 AND part = $2 AND attempt <= $3 AND record IS NOT NULL RETURNING ticket, target, slot, record`,
      [job, part, attempt],
    );
    return turn ?? null;
  }

  async enqueue(transaction: EntityManager, request: TurnRequest, job: number | null): Promise<void> {
    const { ticket, user, attempt, targets } = request;
    await transaction.query(
      `INSERT INTO turns (ticket, user_id, job, part, attempt, targets, state) VALUES ($1, $2, $3, $4, $5, $6, 'waiting')
       ON CONFLICT (ticket) DO UPDATE SET seen_at = now(), targets = $6`,
      [ticket, user, job, request.job?.part, attempt, targets],
    );
  }

  /** In the order in which they were first asked for. */
  live(transaction = this.database.manager): Promise<LiveTurn[]> {
    return transaction.query(
      `SELECT ticket, job IS NOT NULL AS "isOfJob", targets, target, slot FROM turns WHERE ${IS_LIVE} ORDER BY place`,
    );
  }

  async grant(transaction: EntityManager, { ticket, target, slot }: Turn): Promise<void> {
    await transaction.query(`UPDATE turns SET state = 'holding', target = $2, slot = $3 WHERE ticket = $1`, [
      ticket,
      target,
      slot,
    ]);
  }

  /** False if the job has gone to another attempt, or has ended. */
  async note(ticket: string, attempt: number, record: Turn['record']): Promise<boolean> {
    const [, count] = await this.database.query<[unknown, number]>(
      `UPDATE turns SET record = $3 WHERE ticket = $1 AND attempt = $2 AND (job IS NULL OR EXISTS (
         SELECT FROM jobs WHERE number = turns.job AND jobs.attempt = $2 AND jobs.state = 'running' FOR SHARE))`,
      [ticket, attempt, record && JSON.stringify(record)],
    );
    return count > 0;
  }

  /** Gives the number of the job, if that changed. */
  async show(
    ticket: string,
    attempt: number,
    waitingFor: string | null,
    target?: string,
  ): Promise<number | null> {
    const [[job]] = await this.database.query<[{ number: number }[]]>(
      `UPDATE jobs SET waiting_for = $3, target = coalesce($4, target)
       WHERE number = (SELECT job FROM turns WHERE ticket = $1) AND attempt = $2 AND state = 'running'
         AND (waiting_for, target) IS DISTINCT FROM ($3, coalesce($4, target)) RETURNING number`,
      [ticket, attempt, waitingFor, target],
    );
    return job?.number ?? null;
  }

  async end(ticket: string, attempt: number, isClean: boolean): Promise<void> {
    await this.database.query('UPDATE turns SET state = $3 WHERE ticket = $1 AND attempt = $2', [
      ticket,
      attempt,
      isClean ? 'done' : 'left',
    ]);
  }

  /** The pause before another try grows with a leftover's age. After a week the host's own housekeeping has it. */
  async takeLeftovers(targets: string[], pauseSeconds: number): Promise<Leftover[]> {
    await this.database.query(
      `DELETE FROM turns WHERE NOT ${IS_LIVE} AND ${JOB_IS_OVER}
       AND (state = 'done' OR target IS NULL OR job IS NULL OR seen_at < now() - interval '7 days')`,
    );
    const [leftovers] = await this.database.query<[Leftover[]]>(
      `UPDATE turns SET clean_at = now() + make_interval(secs => $2) + least((now() - asked_at) / 4, interval '1 hour')
       WHERE ticket IN (
         SELECT ticket FROM turns WHERE job IS NOT NULL AND state <> 'done' AND target = ANY($1)
           AND clean_at <= now() AND ${JOB_IS_OVER} AND NOT ${IS_LIVE}
         ORDER BY clean_at LIMIT ${LEFTOVERS_AT_ONCE} FOR UPDATE SKIP LOCKED)
       RETURNING ticket, target, user_id AS "user", record, EXISTS (
         SELECT FROM jobs WHERE number = turns.job AND (cancel_requested OR outcome ->> 'kind' = 'canceled')
       ) AS "wasCanceled"`,
      [targets, pauseSeconds],
    );
    return leftovers;
  }

  async remove(ticket: string): Promise<void> {
    await this.database.query('DELETE FROM turns WHERE ticket = $1', [ticket]);
  }
}
