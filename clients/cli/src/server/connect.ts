import { type Credentials, JobdeckClient } from '@jobdeck/client';
import { nodeTransport } from '@jobdeck/client/node';
import { JobdeckError } from '@jobdeck/contracts/errors';
import { homeDirectory } from '../home/home.js';
import { profilePath, readProfile } from '../home/profile.js';
import { type Project, projectSettings } from '../project/project.js';
import { credentialsFor } from './credentials.js';
import { traced, type TraceOptions } from './request-trace.js';

const TRACEPARENT = /^[0-9a-f]{2}-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}$/;

let tracing: TraceOptions = {};
let projectServer = (): Project['server'] => ({});

/** Reads the project file ahead of `connect`. A mistake in it stops only the commands that need a server. */
export async function prepareConnection(options: TraceOptions): Promise<void> {
  tracing = options;
  if (process.env.JOBDECK_URL) return;
  projectServer = await projectSettings().then(
    ({ server }) =>
      () =>
        server,
    (error: unknown) => () => {
      throw error;
    },
  );
}

/** The environment comes first, then the project's personal file, the profile, and the project's shared file. */
function configuredUrl(): string | undefined {
  const given = process.env.JOBDECK_URL?.trim();
  if (given) return given;
  const { personal, shared } = projectServer();
  const { session, url } = readProfile(homeDirectory());
  // A key in the environment is meant for the profile's own server, if it has one.
  return personal ?? (process.env.JOBDECK_KEY ? (url ?? session?.url) : (session?.url ?? url)) ?? shared;
}

export function hasServer(): boolean {
  return configuredUrl() !== undefined;
}

export function serverUrl(url = configuredUrl()): string {
  if (url === undefined) {
    throw new JobdeckError('unavailable', 'No server is configured.', {
      remedy:
        'Start one with `jobdeck up --detach`, run `jobdeck login --url URL`, or set JOBDECK_URL and JOBDECK_KEY.',
    });
  }
  if (!/^https?:\/\/[^@?#]+$/i.test(url) || !URL.canParse(url)) {
    throw new JobdeckError('invalid-settings', "The server's address is not a plain http or https URL.", {
      remedy: `Write it as https://host:port in JOBDECK_URL or in ${profilePath(homeDirectory())}`,
    });
  }
  return url;
}

/** To the configured server with the user's own credentials, unless either is given. An empty key is none. */
export function connect({ url: given, ...credentials }: Credentials & { url?: string } = {}): JobdeckClient {
  const url = serverUrl(given);
  const traceparent = TRACEPARENT.exec(process.env.TRACEPARENT ?? '')?.[0];
  const isGiven = Object.keys(credentials).length > 0;
  return new JobdeckClient({
    url,
    ...(isGiven ? credentials : credentialsFor(url, configuredUrl())),
    traceparent,
    transport: traced(nodeTransport, tracing),
  });
}
