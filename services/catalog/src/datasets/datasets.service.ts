import {
  type Attributes,
  type CreateDataset,
  type Dataset,
  type DatasetRef,
  type datasetMessages,
  type DatasetsQuery,
  JobdeckError,
  type Member,
  type MembersQuery,
  type OutputOf,
  type Page,
  parseDatasetRef,
  parseGenerationRef,
  type Person,
} from '@jobdeck/contracts';
import { pageOf } from '@jobdeck/platform/database';
import { Injectable } from '@nestjs/common';
import { DatasetAccess } from './access.js';
import { toDataset, toMember } from './dataset-views.js';
import type { DatasetRow, MemberRow } from './dataset.entity.js';
import { DatasetsRepository } from './datasets.repository.js';
import { chooseFormat } from './record-format.js';
import {
  alreadyExists,
  libraryNotEmpty,
  noDataset,
  noGeneration,
  noMember,
  notAGroup,
  notALibrary,
  requirePlain,
} from './refusals.js';
import { Removal } from './removal.js';
import { UserChanges } from './user-changes.js';

export interface Found {
  row: DatasetRow;
  member: MemberRow | null;
}

/** The catalog as users browse and tidy it. */
@Injectable()
export class DatasetsService {
  constructor(
    private readonly datasets: DatasetsRepository,
    private readonly access: DatasetAccess,
    private readonly changes: UserChanges,
    private readonly removal: Removal,
  ) {}

  /** For reading only. A write or a delete that is sent twice would hit two generations. */
  async resolve(caller: Person, text: string): Promise<Found> {
    const relative = parseGenerationRef(text);
    if (!relative) return this.reach(caller, parseDatasetRef(text));
    const { row } = await this.reach(caller, { name: relative.name, member: null });
    if (!row.attributes.generationGroup) throw notAGroup(row.name);
    const generations = await this.datasets.generations(row);
    const name = generations[0 - relative.generation];
    if (name === undefined) throw noGeneration(row.name, relative.generation, generations.length);
    return this.reach(caller, { name, member: null });
  }

  private async reach(caller: Person, ref: DatasetRef): Promise<Found> {
    await this.access.require(caller, 'READ', ref.name);
    const row = await this.datasets.find(ref.name);
    if (!row) throw noDataset(ref.name);
    if (ref.member === null) return { row, member: null };
    if (row.attributes.organization !== 'library') throw notALibrary(ref.name);
    const [member] = await this.datasets.members(ref.name, { names: [ref.member] });
    if (!member) throw noMember(ref);
    return { row, member };
  }

  async probe(caller: Person, { name, member }: DatasetRef): Promise<OutputOf<typeof datasetMessages.probe>> {
    const { access, reason } = await this.access.judge(caller, name);
    if (access === 'NONE') return { status: 'denied', reason };
    const row = await this.datasets.find(name);
    if (!row) return { status: 'no-dataset' };
    const rules = row.attributes.generationGroup;
    if (rules && member === null) {
      return { status: 'found', generations: (await this.datasets.generations(row)).length, rules };
    }
    const isThere = member === null || (await this.datasets.members(name, { names: [member] })).length > 0;
    return { status: isThere ? 'found' : 'no-member' };
  }

  async get(caller: Person, name: string): Promise<Dataset> {
    const { row, member } = await this.resolve(caller, name);
    if (member) return toDataset(row, member);
    const [withTotals = row] = await this.withLibraryTotals([row]);
    return toDataset(withTotals);
  }

  async list(
    caller: Person,
    { pattern = `${caller.user}.**`, start, cursor, limit }: DatasetsQuery,
  ): Promise<Page<Dataset>> {
    const within = await this.access.readableBy(caller);
    const rows = await this.datasets.readPage((transaction) =>
      this.datasets.search({ pattern, within, start, after: cursor, count: limit + 1 }, transaction),
    );
    return pageOf(
      await this.withLibraryTotals(rows),
      limit,
      (row) => row.name,
      (row) => toDataset(row),
    );
  }

  async members(
    caller: Person,
    { name, pattern, start, cursor, limit }: MembersQuery & { name: string },
  ): Promise<Page<Member>> {
    const { row } = await this.resolve(caller, name);
    if (row.attributes.organization !== 'library') throw notALibrary(row.name);
    const rows = await this.datasets.readPage((transaction) =>
      this.datasets.members(row.name, { pattern, start, after: cursor, count: limit + 1 }, transaction),
    );
    return pageOf(rows, limit, (member) => member.name, toMember);
  }

  async create(caller: Person, request: CreateDataset): Promise<Dataset> {
    const { name, member } = parseDatasetRef(request.name);
    await this.access.require(caller, 'ALTER', name);
    if (member !== null) {
      throw new JobdeckError('invalid-request', `${name}(${member}) names a member, not a data set.`, {
        remedy: 'Create the library alone, or upload the member, which creates its library too.',
      });
    }
    const model = request.like === undefined ? undefined : await this.attributesOf(caller, request.like);
    const format = chooseFormat(request, model);
    const attributes = {
      organization: request.organization ?? model?.organization ?? 'sequential',
      ...format,
      encoding: model?.encoding ?? null,
      layout: format.lrecl === model?.lrecl ? model.layout : null,
    };
    await this.changes.apply(caller, { name, membersOnly: false }, (row) => {
      if (!row) return [{ action: 'define', name, attributes }];
      throw alreadyExists(name);
    });
    return this.get(caller, name);
  }

  async remove(caller: Person, name: string): Promise<void> {
    const ref = parseDatasetRef(name);
    await this.access.require(caller, ref.member === null ? 'ALTER' : 'UPDATE', ref.name);
    await this.reach(caller, ref);
    await this.changes.apply(
      caller,
      { name: ref.name, membersOnly: ref.member !== null },
      (row, transaction) =>
        row && ref.member === null
          ? this.removal.changesFor(row, { caller, transaction })
          : [{ action: 'delete', ...ref }],
    );
  }

  async removeEmpty(caller: Person, library: string): Promise<void> {
    const ref = parseDatasetRef(library);
    const { name } = ref;
    await this.access.require(caller, 'ALTER', name);
    await this.reach(caller, ref);
    await this.changes.apply(caller, { name, membersOnly: false }, async (row, transaction) => {
      if (!row) throw noDataset(name);
      if (row.attributes.organization !== 'library') throw notALibrary(name);
      if ((await this.datasets.members(name, { count: 1 }, transaction)).length > 0)
        throw libraryNotEmpty(name);
      return this.removal.changesFor(row, { caller, transaction });
    });
  }

  private async attributesOf(caller: Person, model: string): Promise<Attributes> {
    const { row } = await this.resolve(caller, model);
    requirePlain(row.name, row.attributes.organization, 'a model');
    return row.attributes;
  }

  private async withLibraryTotals(rows: DatasetRow[]): Promise<DatasetRow[]> {
    const libraries = rows.filter((row) => row.attributes.organization === 'library').map((row) => row.name);
    const totals = libraries.length > 0 ? await this.datasets.libraryTotals(libraries) : [];
    const byName = new Map(totals.map((total) => [total.name, total]));
    return rows.map((row) => ({ ...row, ...byName.get(row.name) }));
  }
}
