import { datasetMessages as datasets } from '@jobdeck/contracts';
import { Handles, type Reply, type Request, Streamed, type StreamedReply } from '@jobdeck/platform';
import { Controller } from '@nestjs/common';
import { CopyService } from './copy.service.js';
import { DownloadService } from './download.service.js';
import { UploadService } from './upload.service.js';

@Controller()
export class TransfersController {
  constructor(
    private readonly uploads: UploadService,
    private readonly downloads: DownloadService,
    private readonly copies: CopyService,
  ) {}

  @Handles(datasets.upload)
  upload({ caller, input, bytes }: Request<typeof datasets.upload>): Reply<typeof datasets.upload> {
    return this.uploads.upload(caller, input, bytes);
  }

  @Handles(datasets.copy)
  copy({ caller, input }: Request<typeof datasets.copy>): Reply<typeof datasets.copy> {
    return this.copies.copy(caller, input);
  }

  @Handles(datasets.download)
  async download({
    caller,
    input,
  }: Request<typeof datasets.download>): StreamedReply<typeof datasets.download> {
    const { warnings, version, bytes } = await this.downloads.download(caller, input);
    return new Streamed({ warnings, version }, bytes);
  }

  @Handles(datasets.peek)
  async peek({ caller, input }: Request<typeof datasets.peek>): StreamedReply<typeof datasets.peek> {
    const { output, bytes } = await this.downloads.peek(caller, input);
    return new Streamed(output, bytes);
  }

  @Handles(datasets.fields)
  async fields(request: Request<typeof datasets.fields>): StreamedReply<typeof datasets.fields> {
    const { warnings, bytes } = await this.downloads.fields(request.caller, request.input, request.bytes);
    return new Streamed({ warnings }, bytes);
  }
}
