import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from './installation.js';
import { natsConfiguration } from './nats-users.js';
import { freePort, isListening, LOOPBACK } from './ports.js';
import { accountOf } from './service-accounts.js';
import type { Component } from './supervised-process.js';

/** One thread is ample for one machine, and more would spend a third of NATS's time in looking for work. */
const ENVIRONMENT = { GOMAXPROCS: '1' };

export async function prepareNats(folder: string, secret: string): Promise<Component & { url: string }> {
  const program = findProgram('nats-server', ['/usr/sbin']);
  const port = await freePort();
  const settings = join(folder, 'nats.conf');
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    settings,
    natsConfiguration((service) => accountOf(service, secret).password),
    { mode: 0o600 },
  );
  const args = [
    '--config',
    settings,
    '--addr',
    LOOPBACK,
    '--port',
    `${port}`,
    '--jetstream',
    '--store_dir',
    folder,
  ];
  return {
    label: 'nats',
    names: ['nats'],
    url: `nats://${LOOPBACK}:${port}`,
    launch: (log) => ({
      child: spawn(program, args, { stdio: ['ignore', log, log], env: ENVIRONMENT }),
      isReady: () => isListening(port),
    }),
  };
}
