import { GroupQuotas, ServiceCredential, WorkQueue } from '@jobdeck/platform';
import { DatabaseModule } from '@jobdeck/platform/database';
import { Module } from '@nestjs/common';
import { AttemptAnnouncer } from './dispatch/attempt-announcer.js';
import { CapacityController } from './dispatch/capacity.controller.js';
import { CapacityService } from './dispatch/capacity.service.js';
import { DebugPool } from './dispatch/debug-pool.js';
import { DispatchController } from './dispatch/dispatch.controller.js';
import { DispatchService } from './dispatch/dispatch.service.js';
import { JobPicker } from './dispatch/job-picker.js';
import { LeaseWatch } from './dispatch/lease-watch.js';
import { QueueRepository } from './dispatch/queue.repository.js';
import { RecoveryService } from './dispatch/recovery.service.js';
import { Tickets } from './dispatch/tickets.js';
import { JobControlService } from './jobs/job-control.service.js';
import { JobRow } from './jobs/job.entity.js';
import { JobsController } from './jobs/jobs.controller.js';
import { JobsRepository } from './jobs/jobs.repository.js';
import { JobsService } from './jobs/jobs.service.js';
import { JobCloser } from './journal/job-closer.js';
import { JournalFollower } from './journal/journal-follower.js';
import { CreateScheduler1798150000000 } from './migrations/1798150000000-create-scheduler.js';
import { AddDebugPool1798180000000 } from './migrations/1798180000000-add-debug-pool.js';
import { AddTargets1798190100000 } from './migrations/1798190100000-add-targets.js';
import { AddLabelsAndWebhooks1798192100000 } from './migrations/1798192100000-add-labels-and-webhooks.js';
import { AddReportViews1798192200000 } from './migrations/1798192200000-add-report-views.js';
import { AddLeaseWatch1798192300000 } from './migrations/1798192300000-add-lease-watch.js';
import { IndexJobNames1798192400000 } from './migrations/1798192400000-index-job-names.js';
import { NoteSpoolDiagnostics1798200000000 } from './migrations/1798200000000-note-spool-diagnostics.js';
import { JobMetrics } from './monitoring/job-metrics.js';
import { QueueGauges } from './monitoring/queue-gauges.js';
import { TargetGauges } from './monitoring/target-gauges.js';
import { Admission } from './submission/admission.js';
import { InternalReader } from './submission/internal-reader.js';
import { SubmissionController } from './submission/submission.controller.js';
import { SubmissionService } from './submission/submission.service.js';
import { SubmissionsRepository } from './submission/submissions.repository.js';
import { Sweeper } from './sweeper.js';
import { TargetStates } from './targets/target-states.js';
import { TargetsController } from './targets/targets.controller.js';
import { TargetsService } from './targets/targets.service.js';
import { TurnsRepository } from './targets/turns.repository.js';
import { TurnsService } from './targets/turns.service.js';
import { UsageService } from './targets/usage.service.js';
import { DeliveriesRepository } from './webhooks/deliveries.repository.js';
import { WebhookSender } from './webhooks/webhook-sender.js';
import { WebhooksController } from './webhooks/webhooks.controller.js';
import { WebhooksService } from './webhooks/webhooks.service.js';

@Module({
  imports: [
    DatabaseModule.for({
      entities: [JobRow],
      migrations: [
        CreateScheduler1798150000000,
        AddDebugPool1798180000000,
        AddTargets1798190100000,
        AddLabelsAndWebhooks1798192100000,
        AddReportViews1798192200000,
        AddLeaseWatch1798192300000,
        IndexJobNames1798192400000,
        NoteSpoolDiagnostics1798200000000,
      ],
    }),
  ],
  controllers: [
    CapacityController,
    DispatchController,
    JobsController,
    SubmissionController,
    TargetsController,
    WebhooksController,
  ],
  providers: [
    Admission,
    AttemptAnnouncer,
    CapacityService,
    DebugPool,
    DeliveriesRepository,
    DispatchService,
    GroupQuotas,
    InternalReader,
    JobCloser,
    JobControlService,
    JobMetrics,
    JobPicker,
    JobsRepository,
    JobsService,
    JournalFollower,
    LeaseWatch,
    QueueGauges,
    QueueRepository,
    RecoveryService,
    ServiceCredential,
    SubmissionService,
    SubmissionsRepository,
    Sweeper,
    TargetGauges,
    TargetsService,
    TargetStates,
    Tickets,
    TurnsRepository,
    TurnsService,
    UsageService,
    WebhookSender,
    WebhooksService,
    WorkQueue,
  ],
})
export class SchedulerModule {}
