import {
  type ByteStream,
  type datasetMessages,
  type DownloadQuery,
  type FieldsQuery,
  formatDatasetRef,
  hasCode,
  holdsRecords,
  type InputOf,
  type OutputOf,
  type Person,
  type RecordLayout,
} from '@jobdeck/contracts';
import { streamOf } from '@jobdeck/platform';
import { codePage as codePageNamed, exportContent, isHostEncoding } from '@jobdeck/records';
import { Injectable } from '@nestjs/common';
import { BlobsService } from '../blobs/blobs.service.js';
import { DatasetAccess } from '../datasets/access.js';
import { contentOf, versionOf } from '../datasets/dataset-views.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { chooseFormat } from '../datasets/record-format.js';
import { notSequential } from '../datasets/refusals.js';
import { readCopybook } from './copybook.js';

export interface Download {
  bytes: ByteStream;
  warnings: string[];
  version: string;
}

interface Form extends Omit<DownloadQuery, 'binary' | 'codepage'> {
  kind: 'text' | 'binary' | FieldsQuery['format'];
  codePage?: string;
  /** In place of the data set's own. */
  layout?: RecordLayout | null;
}

@Injectable()
export class DownloadService {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly access: DatasetAccess,
    private readonly blobs: BlobsService,
  ) {}

  download(
    caller: Person,
    { name, binary, codepage, ...form }: DownloadQuery & { name: string },
  ): Promise<Download> {
    return this.export(caller, name, { ...form, kind: binary ? 'binary' : 'text', codePage: codepage });
  }

  async fields(
    caller: Person,
    query: FieldsQuery & { name: string },
    copybook: ByteStream,
  ): Promise<Download> {
    const layout = await readCopybook(copybook, query.file ?? null);
    return this.export(caller, query.name, {
      kind: query.format,
      layout,
      skip: query.skip,
      count: query.count,
    });
  }

  /** A name that the caller may not read is not audited here: the step that opens it will be. */
  async peek(
    caller: Person,
    { name, member, generation, most }: InputOf<typeof datasetMessages.peek>,
  ): Promise<{ output: OutputOf<typeof datasetMessages.peek>; bytes: ByteStream }> {
    const without = (
      status: 'absent' | 'unknown',
    ): { output: { status: typeof status }; bytes: ByteStream } => ({
      output: { status },
      bytes: streamOf(),
    });
    if ((await this.access.judge(caller, name)).access === 'NONE') return without('unknown');
    const found = await this.datasets
      .resolve(caller, formatDatasetRef({ name, member: member ?? generation?.toString() ?? null }))
      .catch((error: unknown) => {
        if (hasCode(error, 'not-found')) return 'absent' as const;
        if (hasCode(error, 'not-allowed', 'invalid-request')) return 'unknown' as const;
        throw error;
      });
    if (typeof found === 'string') return without(found);
    const { attributes } = found.row;
    const content = contentOf(found.member ?? found.row);
    if (!content || (!found.member && attributes.organization !== 'sequential')) return without('unknown');
    const { blob, encoding, bytes: length } = content;
    const end = Math.min(length, encoding === 'opaque' ? most.code : most.text);
    return {
      output: { status: 'found', isWhole: end === length, format: chooseFormat({}, attributes), encoding },
      bytes: firstOf(this.blobs.read(blob), end),
    };
  }

  private async export(
    caller: Person,
    name: string,
    { layout, reinterpret, ...form }: Form,
  ): Promise<Download> {
    const { row, member } = await this.datasets.resolve(caller, name);
    const { attributes } = row;
    if (!member && !holdsRecords(attributes.organization)) {
      throw notSequential(row.name, attributes.organization);
    }
    const content = contentOf(member ?? row);
    const stored = content ? this.blobs.read(content.blob) : streamOf();
    const recorded = content?.encoding ?? 'local';
    const named = reinterpret && form.kind === 'text' && isHostEncoding(recorded) ? form.codePage : undefined;
    const { bytes, warnings } = await exportContent(this.access.whileReadable(caller, row.name, stored), {
      ...form,
      format: chooseFormat({}, attributes),
      encoding: named === undefined ? recorded : codePageNamed(named).name,
      layout: layout ?? attributes.layout,
    });
    return { bytes, warnings, version: versionOf(content) };
  }
}

async function* firstOf(bytes: ByteStream, length: number): ByteStream {
  let left = length;
  for await (const chunk of bytes) {
    yield chunk.subarray(0, left);
    if ((left -= chunk.length) <= 0) return;
  }
}
