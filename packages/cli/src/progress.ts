// Tells how far a long run is, on stderr: in place on a terminal, and otherwise with a line now and then.

const TERMINAL = { first: 500, every: 100 };
const LOG = { first: 10_000, every: 10_000 };

export function withProgress<Item>(label: string, items: Item[]): Iterable<Item> {
  return reporting(label, items.length, items.entries());
}

/** Each entry has how many are done, which others may be adding to. */
export function* reporting<Item>(
  label: string,
  total: number,
  entries: Iterable<[done: number, Item]>,
): Generator<Item> {
  const { stderr } = process;
  const { first, every } = stderr.isTTY ? TERMINAL : LOG;
  let [due, isShown] = [performance.now() + first, false];
  try {
    for (const [done, item] of entries) {
      if (performance.now() >= due) {
        const line = `${label}: ${done} of ${total} files`;
        stderr.write(stderr.isTTY ? `\r${line}` : `${line}\n`);
        [due, isShown] = [performance.now() + every, true];
      }
      yield item;
    }
  } finally {
    if (isShown && stderr.isTTY) stderr.write("\r\x1b[K");
  }
}
