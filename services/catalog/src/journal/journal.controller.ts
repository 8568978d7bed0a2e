import { journalMessages as journal } from '@jobdeck/contracts';
import { Handles, type Reply, type Request, Streamed, type StreamedReply } from '@jobdeck/platform';
import { Controller } from '@nestjs/common';
import { JobDataService } from './job-data.service.js';
import { JobLifeService } from './job-life.service.js';
import { JournalsRepository } from './journals.repository.js';

@Controller()
export class JournalController {
  constructor(
    private readonly life: JobLifeService,
    private readonly data: JobDataService,
    private readonly journals: JournalsRepository,
  ) {}

  @Handles(journal.acquire)
  acquire({ input }: Request<typeof journal.acquire>): Reply<typeof journal.acquire> {
    return this.life.acquire(input);
  }

  @Handles(journal.grant)
  async grant({ input }: Request<typeof journal.grant>): Reply<typeof journal.grant> {
    return { grant: await this.journals.versionIfUnbegun(input.id) };
  }

  @Handles(journal.unlock)
  unlock({ input }: Request<typeof journal.unlock>): Promise<void> {
    return this.life.unlock(input.id, input.grant);
  }

  @Handles(journal.read)
  read({ input }: Request<typeof journal.read>): Reply<typeof journal.read> {
    return this.journals.entries(input.id, input.after);
  }

  @Handles(journal.forestall)
  async forestall({ input }: Request<typeof journal.forestall>): Reply<typeof journal.forestall> {
    return { hasBegun: await this.journals.forestall(input.id, input.owner, input.attempt) };
  }

  @Handles(journal.close)
  close({ input }: Request<typeof journal.close>): Promise<void> {
    return this.life.close(input.id, input.owner, input.entry);
  }

  @Handles(journal.forget)
  forget({ input }: Request<typeof journal.forget>): Promise<void> {
    return this.life.forget(input.id);
  }

  @Handles(journal.readBlob)
  async readBlob({
    caller,
    input,
  }: Request<typeof journal.readBlob>): StreamedReply<typeof journal.readBlob> {
    return new Streamed({}, await this.data.readBlob(caller, input));
  }
}
