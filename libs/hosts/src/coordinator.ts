import type { InputOf, Message, OutputOf, SecretReference, Site } from '@jobdeck/contracts';

/** What a runner gives this library: the services that know what all runners do, and the site's settings. */
export interface Coordinator {
  site: Site;
  /** With the runner's own credential. It waits out a short outage. */
  call<M extends Message>(message: M, input: InputOf<M>): Promise<OutputOf<M>>;
  /** Returns what stops the listening. */
  listen(subject: string, onNotice: () => void): () => void;
  /** For work that nobody waits for. A failure is logged. */
  start(name: string, work: Promise<unknown>): void;
  /** As `start`, and a runner that is told to stop drains this too. */
  finish(name: string, work: Promise<unknown>): void;
  /** A file that the site file names. */
  read(reference: SecretReference): string | null;
}
