/** What data sets will hold when a step runs: what earlier steps write, over what is stored. Nothing is read unasked. */
import {
  type DatasetDefinition,
  type Definition,
  type FileDefinition,
  formatDatasetRef,
  isMemberName,
} from '@jobdeck/contracts';
import { isTemporary } from '../run/locks.js';
import { isProductLibrary } from '../run/product-libraries.js';
import { codeIn, type Content, noUnits, UNKNOWN } from './contents.js';
import type { Routing } from './routing.js';
import { CARD, contentOfDataset, contentOfFile, type Store } from './stored.js';

type Place = Pick<DatasetDefinition, 'name' | 'generation'>;
/** Null if there is no such member. A sequential data set is its own null member. */
type Reading = Promise<Content | null>;
export type Change = (member: string | null, before: () => Reading) => Reading;

interface Write {
  place: Place;
  change: Change;
  results: Map<string | null, Reading>;
  earlier: Write | null;
}

/** Bounds on the work for one submitted text. What lies beyond them is unknown. */
const MOST_LOOKUPS = 2000;
const MOST_BYTES = 64 * 1024 ** 2;
const MOST_BYTES_OF_ONE = 8 * 1024 ** 2;
const MOST_PARTS = 2000;

/** The stored data sets and files, each read once. */
export class Shelf {
  private readonly known = new Map<string, Reading>();
  private bytesLeft = MOST_BYTES;

  constructor(
    private readonly store: Store,
    private readonly routing: Routing,
  ) {}

  dataset({ name, generation }: Place, member: string | null): Reading {
    if (isTemporary(name) || isProductLibrary(name)) return Promise.resolve(null);
    const file = formatDatasetRef({ name, member: member ?? generation?.toString() ?? null });
    if (this.routing.ownersOf(name).length > 0) {
      const isZos = this.routing.toOwnerOf(name)?.platform === 'zos';
      return Promise.resolve(
        isZos ? [{ kind: 'code', isZos, file, isPresumed: true, units: noUnits }] : null,
      );
    }
    return this.remembered(file, async (most) => {
      // The platform shows in the first card. The rest names calls, which are followed only where there is a z/OS.
      const code = this.routing.hasZos ? most : CARD;
      const stored = await this.store.dataset({ name, member, generation }, { text: most, code });
      if (typeof stored === 'string') return stored === 'absent' ? null : UNKNOWN;
      this.bytesLeft -= stored.bytes.length;
      return contentOfDataset(stored, file, this.store);
    });
  }

  file(definition: FileDefinition): Reading {
    const { blob, form, path } = definition;
    return this.remembered(`${blob} ${form} ${path}`, async (most) => {
      const stored = await this.store.file(blob, form === 'binary' && !this.routing.hasZos ? CARD : most);
      this.bytesLeft -= stored.bytes.length;
      return contentOfFile(stored, definition, this.store);
    });
  }

  private remembered(key: string, read: (mostBytes: number) => Reading): Reading {
    const known = this.known.get(key);
    if (known) return known;
    if (this.known.size >= MOST_LOOKUPS) return Promise.resolve(UNKNOWN);
    const reading = read(Math.max(CARD, Math.min(MOST_BYTES_OF_ONE, this.bytesLeft)));
    this.known.set(key, reading);
    return reading;
  }
}

/** It never changes, so a step keeps the view that it had, however late that is looked at. */
export class Holdings {
  constructor(
    private readonly shelf: Shelf,
    private readonly last: Write | null = null,
    private readonly seesCatalog = true,
  ) {}

  /** For a step whose data sets are a host's, whatever the catalog has under those names. */
  get withoutCatalog(): Holdings {
    return new Holdings(this.shelf, this.last, false);
  }

  changed(place: Place, change: Change): Holdings {
    return new Holdings(this.shelf, { place, change, results: new Map(), earlier: this.last });
  }

  emptied(place: Place): Holdings {
    return this.changed(place, () => Promise.resolve(null));
  }

  /** After a step has written `content` to a DD. */
  written(definition: DatasetDefinition, content: () => Reading): Holdings {
    const extend = definition.member === null && definition.disposition.status === 'MOD';
    return this.changed(definition, async (member, before) => {
      if (definition.member !== null && member !== definition.member) return before();
      const whole = [...((extend && (await before())) || []), ...((await content()) ?? UNKNOWN)];
      return whole.length > MOST_PARTS ? UNKNOWN : whole;
    });
  }

  /** After a step that may have done anything to it. What the job itself compiled is taken to stay. */
  doubted(definition: Place & { member: string | null }): Holdings {
    return this.changed(definition, async (member, before) =>
      definition.member !== null && member !== definition.member
        ? before()
        : [...codeIn(await before()).filter(({ maker }) => maker), ...UNKNOWN],
    );
  }

  /** A concatenation, from start to end. */
  async read(definitions: Definition[]): Promise<Content> {
    const contents = await Promise.all(definitions.map((definition) => this.readOne(definition)));
    return contents.flatMap((content) => content ?? UNKNOWN);
  }

  /** A member, from the first library that has it. */
  async find(libraries: Definition[], member: string): Reading {
    let presumed: Content | null = null;
    for (const library of isMemberName(member) ? libraries : []) {
      const content = await this.memberOf(library, member);
      const [code] = codeIn(content);
      if (code?.isPresumed) presumed ??= content;
      // A host's library that comes first may have it too, and then that host is the place to look.
      else if (content) return code?.isZos && !code.maker ? (presumed ?? content) : content;
    }
    return presumed;
  }

  private async readOne(definition: Definition): Reading {
    if (definition.kind === 'instream') return [{ kind: 'text', lines: definition.records }];
    if (definition.kind === 'file') return this.shelf.file(definition);
    if (definition.kind !== 'dataset') return [];
    const content = await this.at(definition, definition.member);
    // A host's data set may as well hold the binder's statements.
    return content?.flatMap((part) => (part.kind === 'code' && part.isPresumed ? UNKNOWN : part)) ?? null;
  }

  private async memberOf(library: Definition, member: string): Reading {
    if (library.kind === 'file') return library.member === member ? this.shelf.file(library) : null;
    return library.kind === 'dataset' ? this.at(library, member) : null;
  }

  private at(place: Place, member: string | null, from = this.last): Reading {
    let write = from;
    while (write && (write.place.name !== place.name || write.place.generation !== place.generation))
      write = write.earlier;
    if (!write) return this.seesCatalog ? this.shelf.dataset(place, member) : Promise.resolve(null);
    const { change, results, earlier } = write;
    const before = (): Reading => this.at(place, member, earlier);
    if (!this.seesCatalog) return change(member, before);
    const result = results.get(member) ?? change(member, before);
    results.set(member, result);
    return result;
  }
}
