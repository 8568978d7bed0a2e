import { promisify } from 'node:util';
import { inflateRaw } from 'node:zlib';
import { type Credential, datasetMessages, fileMessages } from '@jobdeck/contracts';
import type { Store } from '@jobdeck/jcl';
import { type Bus, gather } from '@jobdeck/platform';
import { peek } from '@jobdeck/records';

/** The objects, modules and sources that decide where a step can run, read with the submitter's own rights. */
export class CatalogStore implements Store {
  constructor(
    private readonly bus: Bus,
    private readonly caller: Credential,
  ) {}

  readonly dataset: Store['dataset'] = async (ref, most) => {
    const { output, bytes } = await this.bus.stream(datasetMessages.peek, this.caller, { ...ref, most });
    const start = await gather(bytes);
    return output.status === 'found' ? { ...output, bytes: start } : output.status;
  };

  readonly inflate: Store['inflate'] = (bytes, maxOutputLength) =>
    promisify(inflateRaw)(bytes, { maxOutputLength });

  readonly file: Store['file'] = async (blob, mostBytes) => {
    const { bytes } = await this.bus.stream(fileMessages.read, this.caller, { blob });
    const { start, whole } = await peek(bytes, mostBytes + 1);
    // Leaving the loop closes the stream.
    for await (const _ of whole) break;
    return { bytes: start.subarray(0, mostBytes), isWhole: start.length <= mostBytes };
  };
}
