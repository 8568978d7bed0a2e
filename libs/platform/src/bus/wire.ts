/** Nest's packets as NATS payloads. Its own serializer would write bytes as a JSON array. */
import { diagnosticSchema, ERROR_KINDS, type ErrorCode, JobdeckError } from '@jobdeck/contracts';
import type { Msg } from '@nats-io/transport-node';
import type { Deserializer, Serializer } from '@nestjs/microservices';
import { z } from 'zod';
import { framed } from '../streams/parts.js';

/** The start of a request or reply. If that is not all of it, `rest` is the subject that gives more. */
export interface Packet {
  head: Uint8Array;
  rest: string | null;
}

/** Comes before a reply, to a caller that asks for it, and says that the request is still being worked on. */
export const PULSE: Packet = { head: new Uint8Array(), rest: null };

interface NestPacket {
  id?: string;
  data?: Packet;
  response?: Packet;
  err?: unknown;
  isDisposed?: boolean;
}

type Label = Pick<NestPacket, 'id' | 'err' | 'isDisposed'> & {
  field?: 'data' | 'response';
  rest?: string | null;
};

export const serializer = {
  serialize({ id, data, response, err, isDisposed }: NestPacket): { data: Uint8Array } {
    const packet = data ?? response;
    const label: Label = {
      id,
      err,
      isDisposed,
      field: packet && (data ? 'data' : 'response'),
      rest: packet?.rest,
    };
    return {
      data: Buffer.concat([...framed(Buffer.from(JSON.stringify(label))), ...(packet ? [packet.head] : [])]),
    };
  },
} satisfies Serializer;

export const deserializer = {
  deserialize({ data }: Msg): NestPacket {
    const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
    const end = 4 + bytes.readUInt32BE();
    const { id, err, isDisposed, field, rest = null } = JSON.parse(bytes.toString('utf8', 4, end)) as Label;
    const packet = field && { head: bytes.subarray(end), rest };
    return field === 'data' ? { id, data: packet } : { id, err, isDisposed, response: packet };
  },
} satisfies Deserializer;

export const faultSchema = z.object({
  code: z.enum(Object.keys(ERROR_KINDS) as ErrorCode[]),
  message: z.string(),
  remedy: z.string(),
  diagnostics: z.array(diagnosticSchema),
  retrySeconds: z.number().optional(),
});
export type Fault = z.infer<typeof faultSchema>;

export function faultOf({ code, message, remedy, diagnostics, retrySeconds }: JobdeckError): Fault {
  return { code, message, remedy, diagnostics, retrySeconds };
}

/** An error that another service raised, and has already accounted for. */
export class RelayedError extends JobdeckError {}

export function errorOf({ code, message, ...details }: Fault): JobdeckError {
  return new RelayedError(code, message, details);
}
