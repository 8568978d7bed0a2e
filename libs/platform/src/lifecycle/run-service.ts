import { setFlagsFromString } from 'node:v8';
import { JobdeckError, messageOf } from '@jobdeck/contracts';
import type { INestApplicationContext } from '@nestjs/common';
import { startTelemetry } from '../telemetry/start-telemetry.js';
import { Drain } from './drain.js';
import { migrateOnly } from './migrate-only.js';
import { type ServiceDefinition, startService } from './start-service.js';

/** What a service has after its drain, to hand back its jobs and to close its connections. */
const CLOSE_SECONDS = 10;
/** Left alone, V8 lets a busy service's heap grow to four times what is in use, and keeps that memory. */
const HEAP_GROWING_PERCENT = 60;

const running = new Map<ServiceDefinition, Promise<INestApplicationContext>>();
let stopTelemetry: (() => Promise<void>) | undefined;

/**
 * A service's `main`. Several can be loaded into one process with `node --import`, and still talk over NATS.
 * A parent with an IPC channel is told `{ready}` or `{failed, message}`, and its death stops the process.
 */
export function runService(service: ServiceDefinition): void {
  if (process.argv.includes('--migrate-only')) {
    migrateOnly(service, process.env).catch((error: unknown) => fail(service, error));
    return;
  }
  if (!stopTelemetry) {
    setFlagsFromString(`--heap-growing-percent=${HEAP_GROWING_PERCENT}`);
    const isShared = process.execArgv.includes('--import');
    stopTelemetry = startTelemetry(isShared ? 'jobdeck' : `jobdeck-${service.name}`);
    let stopping: Promise<void> | undefined;
    for (const event of ['SIGTERM', 'SIGINT', 'disconnect'])
      process.on(event, () => void (stopping ??= stop()));
  }
  const started = startService(service, process.env);
  running.set(service, started);
  started.then(
    () => process.connected && process.send?.({ ready: service.name }),
    (error: unknown) => fail(service, error),
  );
}

function fail(service: ServiceDefinition, error: unknown): void {
  const message = error instanceof JobdeckError ? `${error.message} ${error.remedy}` : messageOf(error);
  process.stderr.write(`The ${service.name} service cannot start: ${message}\n`);
  if (!process.connected) process.exit(1);
  process.send?.({ failed: service.name, message }, () => process.exit(1));
}

async function stop(): Promise<void> {
  for (const first of [true, false]) {
    const turn = [...running].filter(([service]) => (service.stopsFirst ?? false) === first);
    await Promise.allSettled(turn.map(([, app]) => drainAndClose(app)));
  }
  exitAfter(CLOSE_SECONDS);
  await stopTelemetry?.().catch(() => undefined);
  process.exit(0);
}

async function drainAndClose(started: Promise<INestApplicationContext>): Promise<void> {
  const deadline = exitAfter(CLOSE_SECONDS);
  const app = await started;
  clearTimeout(deadline);
  await app.get(Drain).run();
  const closing = exitAfter(CLOSE_SECONDS);
  await app.close().finally(() => clearTimeout(closing));
}

function exitAfter(seconds: number): NodeJS.Timeout {
  return setTimeout(() => process.exit(1), seconds * 1000);
}
