import { z } from 'zod';

/** What a key or a pipeline's token can be limited to. Each includes `read`, and none adds to a user's rights. */
export const scopeSchema = z.enum(['read', 'write', 'submit', 'manage']);
export type Scope = z.infer<typeof scopeSchema>;

const READING = [
  /^auth\.(?:me|renew|sessions\.close|hosts\.(?:admit|stopped))$/,
  /^debug\.(?:coverage|coverage\.jobs|entry-points\.list)$/,
  /^(?:scheduler\.targets\.(?:list|usage)|runner\.hosts\.\w+)$/,
  /^jcl\.(?:check|expand)$/,
  /^scheduler\.(?:get|list|describe|sources?|queues|pools|quotas|webhooks\.list)$/,
  /^catalog\.quotas$/,
  /^spool\.(?:list|read|tail|diagnostics|feedback)$/,
  /^catalog\.(?:datasets\.(?:list|get|members|download|fields|probe|peek)|journal\.read-blob|files\.read)$/,
  /^(?:catalog\.(?:builds\.(?:list|get|progress|outputs)|cache\.totals)|runner\.toolchain)$/,
];

/** The scope that a user's message needs. What is not named here makes or controls jobs. */
export function scopeOf(subject: string): Scope {
  const name = subject.replace(/^jobdeck\./, '');
  if (READING.some((pattern) => pattern.test(name))) return 'read';
  if (name.startsWith('auth.')) return 'manage';
  return name.startsWith('catalog.datasets.') ? 'write' : 'submit';
}

/** Anything else would let a link be used without being used up, and so without its owner noticing. */
export function isOpenToLinks(subject: string): boolean {
  return /^jobdeck\.auth\.(?:me|renew|sessions\.open)$/.test(subject);
}

/** Null stands for a credential that is not limited. */
export function hasScope(held: Scope[] | null, needed: Scope): boolean {
  return held === null || held.includes(needed) || (needed === 'read' && held.length > 0);
}
