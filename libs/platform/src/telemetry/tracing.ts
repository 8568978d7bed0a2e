import { messageOf } from '@jobdeck/contracts';
import {
  context,
  isSpanContextValid,
  ROOT_CONTEXT,
  type SpanOptions,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';

const TRACEPARENT = /^00-([0-9a-f]{32})-([0-9a-f]{16})-([0-9a-f]{2})$/;

export const tracer = trace.getTracer('jobdeck');

let makesInnerSpans = true;

/** Where no span is exported, those within a trace serve nothing. The trace's id is still passed on. */
export function omitInnerSpans(): void {
  makesInnerSpans = false;
}

/** The active span in W3C's form, which is how a trace crosses NATS and waits in a table. */
export function currentTraceparent(): string | undefined {
  const span = trace.getActiveSpan()?.spanContext();
  if (!span || !isSpanContextValid(span)) return undefined;
  return `00-${span.traceId}-${span.spanId}-${span.traceFlags.toString(16).padStart(2, '0')}`;
}

export function traceIdOf(traceparent: string): string {
  return traceparent.slice(3, 35);
}

export function currentTraceId(): string | null {
  const traceparent = currentTraceparent();
  return traceparent ? traceIdOf(traceparent) : null;
}

/** Runs `work` as part of that trace, or of none. */
export function inTrace<Result>(traceparent: string | undefined, work: () => Result): Result {
  const [, traceId, spanId, flags] = TRACEPARENT.exec(traceparent ?? '') ?? [];
  if (!traceId || !spanId || !flags) return context.with(ROOT_CONTEXT, work);
  const parent = { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true };
  return context.with(trace.setSpanContext(ROOT_CONTEXT, parent), work);
}

/** Gives `work` a span if it is part of a trace. Heartbeats and sweeps are not, and would bury what is. */
export function inSpan<Result>(
  name: string,
  options: SpanOptions,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!makesInnerSpans || !trace.getActiveSpan()) return work();
  return tracer.startActiveSpan(name, options, async (span) => {
    try {
      return await work();
    } catch (error) {
      span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(error) });
      throw error;
    } finally {
      span.end();
    }
  });
}

/** Starts a trace of its own, linked to the active one. */
export function inNewTrace<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  const cause = trace.getActiveSpan()?.spanContext();
  const options = { root: true, links: cause ? [{ context: cause }] : [] };
  return tracer.startActiveSpan(name, options, (span) => work().finally(() => span.end()));
}
