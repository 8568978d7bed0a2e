import { spoolMessages as spool } from '@jobdeck/contracts';
import { Handles, type Reply, type Request } from '@jobdeck/platform';
import { Controller } from '@nestjs/common';
import { RecordingService } from './recording.service.js';

@Controller()
export class RecordingController {
  constructor(private readonly recording: RecordingService) {}

  @Handles(spool.record)
  record({ caller, input }: Request<typeof spool.record>): Reply<typeof spool.record> {
    return this.recording.record(caller, input);
  }

  @Handles(spool.append)
  append({ caller, input, bytes }: Request<typeof spool.append>): Promise<void> {
    return this.recording.append(caller, input, bytes);
  }

  @Handles(spool.forget)
  forget({ input }: Request<typeof spool.forget>): Promise<void> {
    return this.recording.forget(input.id);
  }
}
