const MAX_ENTRIES = 10_000;

/** Remembers answers for a time. Callers that ask together share one question, and a failure is not kept. */
export class ExpiringCache<Value> {
  private readonly entries = new Map<string, { value: Value | Promise<Value>; until: number }>();

  constructor(private readonly seconds: number) {}

  get(key: string, load: () => Promise<Value>): Promise<Value> {
    const known = this.entries.get(key);
    if (known && known.until > Date.now()) return Promise.resolve(known.value);
    this.entries.delete(key);
    this.makeRoom();
    const value = load();
    const entry = { value: value as Value | Promise<Value>, until: Date.now() + this.seconds * 1000 };
    this.entries.set(key, entry);
    // A promise would keep the spans of the request that made it.
    value.then(
      (settled) => (entry.value = settled),
      () => this.entries.delete(key),
    );
    return value;
  }

  get size(): number {
    return this.entries.size;
  }

  clear(): void {
    this.entries.clear();
  }

  /** All entries live equally long, so the oldest are the first to expire. */
  private makeRoom(): void {
    for (const [key, { until }] of this.entries) {
      if (until > Date.now() && this.entries.size < MAX_ENTRIES) return;
      this.entries.delete(key);
    }
  }
}
