import { type ChildProcess, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../support/index.js';
import { freePorts } from '../support/ports.js';
import type { Container } from './container.js';

const PATH = [dirname(process.execPath), process.env.PATH, '/usr/sbin'].join(delimiter);
const PORTS = ['4222', '6222', '8222', '8420', '8421'];

interface Started {
  child: ChildProcess;
  output: string;
  ended: Promise<unknown>;
}

/**
 * Runs containers as processes, each with its own command, settings and files and no others, in a folder that has
 * what the Dockerfile copies. Only places change: each gets an address on loopback, and a folder for its mounts.
 */
export class Rehearsal {
  private readonly network = `127.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  private readonly ports = new Map<string, number>();
  private readonly started = new Map<string, Started>();

  /** `outside` gives the port on 127.0.0.1 of what stands in for each other `HOST:PORT`. */
  constructor(
    private readonly folder: string,
    readonly containers: Container[],
    private readonly outside: Record<string, number>,
  ) {}

  async start(): Promise<void> {
    copyImage(join(this.folder, 'image'));
    for (const [index, port] of (await freePorts(PORTS.length)).entries()) this.ports.set(PORTS[index], port);
    await Promise.all(this.running('bin/jobdeck').map((container) => this.runToEnd(container)));
    for (const containers of [this.running('nats-server'), this.running('node')]) {
      for (const container of containers) this.launch(container);
      for (const container of containers) await this.untilReady(container);
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.started.keys()].map((name) => this.kill(name)));
  }

  async kill(name: string): Promise<void> {
    const { child, ended } = this.started.get(name);
    child.kill('SIGKILL');
    await ended;
  }

  running(program: string): Container[] {
    return this.containers.filter(({ command }) => command[0] === program);
  }

  async runToEnd(container: Container): Promise<void> {
    const started = this.launch(container);
    await started.ended;
    if (started.child.exitCode !== 0) throw new Error(`${container.name} failed: ${started.output}`);
  }

  /** A text of the files, as it holds here. An address that has no stand-in is refused, so none is ever reached. */
  local(text: string, container?: Container): string {
    const mounts = container
      ? [...Object.keys(container.volumes), ...Object.keys(container.files).map(dirname)]
      : [];
    const tokens = [
      String.raw`[\w.-]+:\d{4}\b`,
      String.raw`0\.0\.0\.0`,
      `(?<=^|=)(?:${PORTS.join('|')})$`,
      ...mounts,
    ];
    const result = text.replace(new RegExp(tokens.join('|'), 'g'), (token) => {
      if (token.startsWith('/')) return join(this.folder, container.name, token);
      if (token in this.outside) return `127.0.0.1:${this.outside[token]}`;
      return token
        .split(':')
        .map((part) => this.ports.get(part) ?? this.addressOf(part, container))
        .join(':');
    });
    const [stranger] = /:\/\/(?!(?:[^@/]*@)?127\.)[^\s,]*/.exec(result) ?? [];
    if (stranger) throw new Error(`Nothing stands in for ${stranger}`);
    return result;
  }

  private addressOf(host: string, self?: Container): string {
    const isOwn = host === '0.0.0.0' || host === '127.0.0.1';
    const index = this.containers.findIndex((one) => (isOwn ? one === self : one.hosts.includes(host)));
    if (index < 0) throw new Error(`No container answers to ${host}`);
    return `${this.network}.${index + 1}`;
  }

  private launch(container: Container, command = container.command, name = container.name): Started {
    const local = (text: string) => this.local(text, container);
    if (!this.started.has(container.name)) this.mount(container);
    const env = Object.fromEntries(Object.entries(container.env).map(([key, value]) => [key, local(value)]));
    const [program, ...args] = command.map(local);
    const child = spawn(program, args, { cwd: join(this.folder, 'image'), env: { PATH, ...env } });
    const started = { child, output: '', ended: once(child, 'close') };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (started.output += text));
    this.started.set(name, started);
    return started;
  }

  private mount(container: Container): void {
    const place = (path: string): string => {
      const found = join(this.folder, container.name, path);
      mkdirSync(dirname(found), { recursive: true });
      return found;
    };
    for (const [path, text] of Object.entries(container.files))
      writeFileSync(place(path), this.local(text, container));
    for (const [path, name] of Object.entries(container.volumes)) {
      mkdirSync(join(this.folder, 'volumes', name), { recursive: true });
      symlinkSync(join(this.folder, 'volumes', name), place(path));
    }
  }

  private async untilReady(container: Container): Promise<void> {
    const started = this.started.get(container.name);
    // A command costs a process for each try, so it waits for the log.
    const mayBeReady = () => /"msg":"Ready"|Server is ready/.test(started.output);
    while (!mayBeReady() || !(await this.isReady(container))) {
      if (started.child.exitCode !== null || started.child.killed)
        throw new Error(`${container.name} ended: ${started.output}`);
      await sleep(50);
    }
  }

  private async isReady(container: Container): Promise<boolean> {
    const { readiness } = container;
    if ('command' in readiness && readiness.command[0] === 'node') {
      const { child, ended } = this.launch(container, readiness.command, `${container.name}-check`);
      return ended.then(() => child.exitCode === 0);
    }
    // The wget of NATS's image may not be on this machine.
    const url =
      'command' in readiness
        ? readiness.command.at(-1)
        : `http://127.0.0.1:${readiness.port}${readiness.path}`;
    return fetch(this.local(url, container)).then(
      ({ ok }) => ok,
      () => false,
    );
  }
}

function copyImage(image: string): void {
  const dockerfile = readFileSync(join(ROOT, 'Dockerfile'), 'utf8');
  for (const [, from, to] of dockerfile.matchAll(
    /^COPY --from=build \/opt\/jobdeck\/(\S+) \/opt\/jobdeck\/(\S+)$/gm,
  ))
    cpSync(join(ROOT, from), join(image, to), { recursive: true, filter: (path) => !path.endsWith('.map') });
  // As after `npm ci --omit=dev`, so a service that loads any other package does not start.
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies)) {
    const link = join(image, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link);
  }
}
