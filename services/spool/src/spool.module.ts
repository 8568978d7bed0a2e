import { DatabaseModule } from '@jobdeck/platform/database';
import { Module } from '@nestjs/common';
import { CreateSpool1798150000000 } from './migrations/1798150000000-create-spool.js';
import { AddReportViews1798192200000 } from './migrations/1798192200000-add-report-views.js';
import { FeedbackService } from './reading/feedback.service.js';
import { FileText } from './reading/file-text.js';
import { ReadingController } from './reading/reading.controller.js';
import { ReadingService } from './reading/reading.service.js';
import { JobOpener } from './recording/job-opener.js';
import { OutputCapture } from './recording/output-capture.js';
import { RecordingController } from './recording/recording.controller.js';
import { RecordingService } from './recording/recording.service.js';
import { AdditionsRepository } from './store/additions.repository.js';
import { FilesRepository } from './store/files.repository.js';
import { SpoolJobsRepository } from './store/spool-jobs.repository.js';
import { FileRow, SpoolJobRow } from './store/spool.entity.js';

@Module({
  imports: [
    DatabaseModule.for({
      entities: [SpoolJobRow, FileRow],
      migrations: [CreateSpool1798150000000, AddReportViews1798192200000],
    }),
  ],
  controllers: [ReadingController, RecordingController],
  providers: [
    AdditionsRepository,
    FeedbackService,
    FilesRepository,
    FileText,
    JobOpener,
    OutputCapture,
    ReadingService,
    RecordingService,
    SpoolJobsRepository,
  ],
})
export class SpoolModule {}
