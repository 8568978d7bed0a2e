import { createRequire } from 'node:module';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { PgInstrumentation } from '@opentelemetry/instrumentation-pg';
import { NodeSDK, tracing } from '@opentelemetry/sdk-node';
import { omitInnerSpans } from './tracing.js';

const EXPORT_SETTINGS = [
  'OTEL_TRACES_EXPORTER',
  'OTEL_EXPORTER_OTLP_ENDPOINT',
  'OTEL_EXPORTER_OTLP_TRACES_ENDPOINT',
];

/**
 * Starts tracing for this process, and returns what flushes and stops it. Spans leave the process only if
 * a standard OTEL_ setting asks for that. Traces are begun either way, since jobs and logs show their id.
 */
export function startTelemetry(serviceName: string): () => Promise<void> {
  const exporting = EXPORT_SETTINGS.some((name) => process.env[name] && process.env[name] !== 'none');
  const http = new HttpInstrumentation({
    ignoreIncomingRequestHook: ({ url }) => !url?.startsWith('/api/'),
    disableOutgoingRequestInstrumentation: true,
    // The value of a JCL symbol can be a password.
    redactedQueryParamsServer: ['set'],
  });
  const sdk = new NodeSDK({
    serviceName: process.env.OTEL_SERVICE_NAME || serviceName,
    metricReaders: [],
    logRecordProcessors: [],
    ...(exporting
      ? {
          instrumentations: [
            http,
            new PgInstrumentation({ requireParentSpan: true, ignoreConnectSpans: true }),
          ],
        }
      : { instrumentations: [http], spanProcessors: [new tracing.NoopSpanProcessor()] }),
  });
  sdk.start();
  if (!exporting) omitInnerSpans();
  // Instrumentation hooks `require`, which an ES module's import of http goes around.
  createRequire(import.meta.url)('node:http');
  return () => sdk.shutdown();
}
