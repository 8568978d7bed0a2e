import { type GroupUse, type Person, poolOf, poolsOf, type PoolStatus } from '@jobdeck/contracts';
import { type GroupQuota, GroupQuotas, Settings } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { QueueRepository } from './queue.repository.js';

/** How full the runner pools and the groups' quotas of running jobs are. */
@Injectable()
export class CapacityService {
  constructor(
    private readonly queue: QueueRepository,
    private readonly quotas: GroupQuotas,
    private readonly settings: Settings,
  ) {}

  async pools(): Promise<PoolStatus[]> {
    const { site } = this.settings;
    const counts = await this.queue.countByClass();
    return poolsOf(site).map((name) => {
      const own = counts.filter((count) => poolOf(site, count.class) === name);
      return {
        name,
        classes: Object.keys(site.classes).filter((jobClass) => poolOf(site, jobClass) === name),
        queued: own.reduce((sum, { queued }) => sum + queued, 0),
        running: own.reduce((sum, { running }) => sum + running, 0),
      };
    });
  }

  async runningJobs(caller: Person): Promise<GroupUse[]> {
    return this.withUse(await this.quotas.shownTo(caller, 'runningJobs'));
  }

  async groups(transaction: EntityManager): Promise<(GroupQuota & GroupUse)[]> {
    return this.withUse(await this.quotas.of('runningJobs'), transaction);
  }

  private async withUse(
    quotas: GroupQuota[],
    transaction?: EntityManager,
  ): Promise<(GroupQuota & GroupUse)[]> {
    if (quotas.length === 0) return [];
    const started = await this.queue.countStartedByOwner(transaction);
    return quotas.map((quota) => ({
      ...quota,
      used: quota.members.reduce((sum, member) => sum + (started.get(member) ?? 0), 0),
    }));
  }
}
