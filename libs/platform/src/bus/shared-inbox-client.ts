import { randomUUID } from 'node:crypto';
import { createInbox, type Msg, type NatsConnection } from '@nats-io/transport-node';
import { ClientNats, type ReadPacket, type WritePacket } from '@nestjs/microservices';
import { deserializer, type Packet, serializer } from './wire.js';

/** Hears all replies on one subscription. Nest's own client makes and ends one for each request, on every NATS server. */
export class SharedInboxClient extends ClientNats {
  private listening: { nats: NatsConnection; inbox: string } | undefined;

  protected override publish(
    { pattern, data }: ReadPacket,
    onReply: (reply: WritePacket) => void,
  ): () => void {
    // Whoever answers one request learns the inbox, and must not be able to guess the subject of another reply.
    const id = randomUUID();
    this.routingMap.set(id, onReply);
    try {
      const nats = this.unwrap<NatsConnection>();
      // Nest opens another connection if NATS has closed one for good.
      if (this.listening?.nats !== nats) this.listening = { nats, inbox: this.listen(nats) };
      const request = serializer.serialize({ id, data: data as Packet });
      nats.publish(pattern as string, request.data, { reply: this.listening.inbox + id });
    } catch (err) {
      onReply({ err });
    }
    return () => this.routingMap.delete(id);
  }

  private listen(nats: NatsConnection): string {
    const inbox = `${createInbox(this.options.inboxPrefix)}.`;
    nats.subscribe(`${inbox}*`, {
      callback: (error, message) => {
        if (error) return;
        const onReply = this.routingMap.get(message.subject.slice(inbox.length));
        (onReply as ((reply: WritePacket) => void) | undefined)?.(replyIn(message));
      },
    });
    return inbox;
  }
}

function replyIn(message: Msg): WritePacket {
  // NATS itself answers with no bytes.
  if (message.data.length === 0) return { err: new Error('No replica takes this request') };
  try {
    return deserializer.deserialize(message);
  } catch (err) {
    return { err };
  }
}
