import { auditMessages as audit } from '@jobdeck/contracts';
import { Handles, type Reply, type Request } from '@jobdeck/platform';
import { Controller } from '@nestjs/common';
import { AuditService } from './audit.service.js';

@Controller()
export class AuditController {
  constructor(private readonly log: AuditService) {}

  @Handles(audit.record)
  record({ input }: Request<typeof audit.record>): Promise<void> {
    return this.log.recordAll(input);
  }

  @Handles(audit.search)
  search({ caller, input }: Request<typeof audit.search>): Reply<typeof audit.search> {
    return this.log.search(caller, input);
  }
}
