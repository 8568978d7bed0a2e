import { schedulerMessages as scheduler } from '@jobdeck/contracts';
import { Handles, type Reply, type Request, Streamed, type StreamedReply, streamOf } from '@jobdeck/platform';
import { Controller } from '@nestjs/common';
import { JobControlService } from './job-control.service.js';
import { JobsService } from './jobs.service.js';

@Controller()
export class JobsController {
  constructor(
    private readonly jobs: JobsService,
    private readonly control: JobControlService,
  ) {}

  @Handles(scheduler.get)
  get({ caller, input }: Request<typeof scheduler.get>): Reply<typeof scheduler.get> {
    return this.jobs.get(caller, input.id);
  }

  @Handles(scheduler.view)
  view({ caller, input }: Request<typeof scheduler.view>): Reply<typeof scheduler.view> {
    return this.jobs.view(caller, input.id);
  }

  @Handles(scheduler.list)
  list({ caller, input }: Request<typeof scheduler.list>): Reply<typeof scheduler.list> {
    return this.jobs.list(caller, input);
  }

  @Handles(scheduler.queues)
  queues(): Reply<typeof scheduler.queues> {
    return this.jobs.queues();
  }

  @Handles(scheduler.sources)
  sources({ caller, input }: Request<typeof scheduler.sources>): Reply<typeof scheduler.sources> {
    return this.jobs.sources(caller, input.id);
  }

  @Handles(scheduler.source)
  async source({ caller, input }: Request<typeof scheduler.source>): StreamedReply<typeof scheduler.source> {
    return new Streamed({}, streamOf(Buffer.from(await this.jobs.source(caller, input.id))));
  }

  @Handles(scheduler.describe)
  describe({ caller, input }: Request<typeof scheduler.describe>): Reply<typeof scheduler.describe> {
    return this.jobs.describe(caller, input.id);
  }

  @Handles(scheduler.cancel)
  cancel({ caller, input }: Request<typeof scheduler.cancel>): Reply<typeof scheduler.cancel> {
    return this.control.cancel(caller, input.id);
  }

  @Handles(scheduler.hold)
  hold({ caller, input }: Request<typeof scheduler.hold>): Reply<typeof scheduler.hold> {
    return this.control.hold(caller, input.id);
  }

  @Handles(scheduler.release)
  release({ caller, input }: Request<typeof scheduler.release>): Reply<typeof scheduler.release> {
    return this.control.release(caller, input.id);
  }

  @Handles(scheduler.change)
  change({ caller, input }: Request<typeof scheduler.change>): Reply<typeof scheduler.change> {
    return this.control.changeClass(caller, input.id, input.class);
  }

  @Handles(scheduler.purge)
  purge({ caller, input }: Request<typeof scheduler.purge>): Promise<void> {
    return this.control.purge(caller, input.id);
  }
}
