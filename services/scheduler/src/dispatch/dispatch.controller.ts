import { schedulerMessages as scheduler } from '@jobdeck/contracts';
import { Handles, type Reply, type Request } from '@jobdeck/platform';
import { Controller } from '@nestjs/common';
import { jobNumberOf } from '../jobs/job-id.js';
import { JournalFollower } from '../journal/journal-follower.js';
import { DebugPool } from './debug-pool.js';
import { DispatchService } from './dispatch.service.js';
import { RecoveryService } from './recovery.service.js';

/** What runners say to the scheduler. */
@Controller()
export class DispatchController {
  constructor(
    private readonly dispatch: DispatchService,
    private readonly recovery: RecoveryService,
    private readonly follower: JournalFollower,
    private readonly debugPool: DebugPool,
  ) {}

  @Handles(scheduler.claim)
  claim({ input }: Request<typeof scheduler.claim>): Reply<typeof scheduler.claim> {
    return this.dispatch.claim(input);
  }

  @Handles(scheduler.heartbeat)
  heartbeat({ caller }: Request<typeof scheduler.heartbeat>): Reply<typeof scheduler.heartbeat> {
    return this.dispatch.heartbeat(caller);
  }

  @Handles(scheduler.progress)
  progress({ caller }: Request<typeof scheduler.progress>): Promise<void> {
    return this.follower.catchUp(jobNumberOf(caller.job));
  }

  @Handles(scheduler.pool)
  pool({ caller, input }: Request<typeof scheduler.pool>): Promise<void> {
    return this.debugPool.move(caller, input.isPooled);
  }

  @Handles(scheduler.giveUp)
  giveUp({ caller, input }: Request<typeof scheduler.giveUp>): Promise<void> {
    return this.recovery.giveUp(caller, input);
  }
}
