// Makes a failing scenario as small as it can be while it still fails.

/** What may be left out, or else the plainest value of each. */
const OPTIONAL =
  /^(log|idempotent|cached|retry|breaker|timeout|bulkhead|transactional|abortAfter|hasStore|heedsSignal|keepsHandle|body)$/;
const PLAINEST = { at: 0, poolSize: 5, key: "a", how: "await", role: "transfer", change: "evict", sleep: 1 };
const NEVER_EMPTY = ["requests", "all"];

/** Each value that differs from this one by one step towards less. */
function* smaller(value, name) {
  if (Array.isArray(value)) {
    // Calls name a function by its position.
    const mayRemove = name !== "functions" && value.length > (NEVER_EMPTY.includes(name) ? 1 : 0);
    for (const [position, item] of value.entries()) {
      if (mayRemove) yield value.toSpliced(position, 1);
      for (const less of smaller(item)) yield value.with(position, less);
    }
  } else if (typeof value === "object") {
    // A call can give way to one that it makes.
    for (const step of value.steps ?? []) yield* step.all ?? [];
    for (const [key, part] of Object.entries(value))
      for (const less of smaller(part, key)) yield { ...value, [key]: less };
  } else if (OPTIONAL.test(name) && value !== undefined) {
    yield undefined;
  } else if (name in PLAINEST && value !== PLAINEST[name]) {
    yield PLAINEST[name];
  }
}

export async function shrink(scenario, stillFails) {
  for (const candidate of smaller(scenario)) if (await stillFails(candidate)) return shrink(candidate, stillFails);
  return scenario;
}
