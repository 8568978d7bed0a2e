const cleanUps: (() => Promise<void>)[] = [];

/** `cleanUp` runs when the test file ends, before those that were given earlier. */
export function afterTests(cleanUp: () => Promise<void>): void {
  cleanUps.push(cleanUp);
}

export async function runCleanUps(): Promise<void> {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
}

/** Gives what `make` makes, once for each test file. */
export function oncePerFile<Made>(make: () => Promise<Made>): () => Promise<Made> {
  let made: Promise<Made> | undefined;
  return () => {
    if (!made) afterTests(async () => void (made = undefined));
    return (made ??= make());
  };
}
