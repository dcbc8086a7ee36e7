// Random programs with their schedules. A scenario is plain data, so that it can be shrunk, printed and run again.
import fc from "fast-check";

/** In milliseconds. A slow step outlasts what a transaction waits for. */
export const SLOW = 1500;

const MOST_FUNCTIONS = 4;

/** One of `values` once in `odds` times. It shrinks to nothing. */
function sometimes(odds, ...values) {
  return fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(undefined), weight: odds - 1 },
    { arbitrary: fc.constantFrom(...values), weight: 1 },
  );
}

/** A transfer makes two writes. A save also changes a row, and a read gives that row from the cache. */
const stack = fc.record({
  role: fc.constantFrom("transfer", "transfer", "read", "save"),
  log: sometimes(8, true),
  idempotent: sometimes(3, "refuse", "replay"),
  cached: sometimes(5, true),
  change: fc.constantFrom("evict", "put", "evict all"),
  retry: sometimes(4, true),
  breaker: sometimes(4, true),
  timeout: sometimes(3, 15, 50),
  bulkhead: sometimes(5, "refuses", "waits"),
  transactional: sometimes(2, "required", "required", "required", "new"),
});

function callOf(depth) {
  const steps = [
    { arbitrary: fc.record({ sleep: fc.constantFrom(1, 5, 10, 20, 60) }), weight: 12 },
    { arbitrary: fc.record({ fail: fc.constantFrom(1, 9) }), weight: 5 },
    { arbitrary: fc.constant({ sleep: SLOW }), weight: 1 },
    { arbitrary: fc.constant({ hang: true }), weight: 1 },
  ];
  if (depth > 0) {
    const nested = fc.record({
      all: fc.array(callOf(depth - 1), { minLength: 1, maxLength: 2 }),
      how: fc.constantFrom("await", "await", "await", "catch", "catch", "forget"),
    });
    steps.push({ arbitrary: nested, weight: 20 });
  }
  return fc.record({
    // There are few functions, so many calls recurse.
    target: fc.nat(MOST_FUNCTIONS - 1),
    key: fc.constantFrom("a", "a", "b"),
    steps: fc.array(fc.oneof({ withCrossShrink: true }, ...steps), { maxLength: 3 }),
    heedsSignal: sometimes(2, true),
    keepsHandle: sometimes(2, true),
    body: sometimes(6, "generator", "async generator", "stream"),
  });
}

export const scenarios = fc.record({
  compiler: fc.constantFrom("swc", "babel"),
  functions: fc.array(stack, { minLength: 1, maxLength: MOST_FUNCTIONS }),
  requests: fc.array(
    fc.record({
      at: fc.constantFrom(0, 0, 2, 5, 10, 30, 120, 200),
      abortAfter: sometimes(6, 3, 12),
      call: callOf(2),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  poolSize: fc.constantFrom(5, 2, 1),
  hasStore: sometimes(3, true),
  // What happens to the first commit, the second, and so on.
  commits: fc.array(sometimes(3, "fails", "slow", "conflicts"), { maxLength: 4 }),
  rollbacks: fc.array(sometimes(3, "fails"), { maxLength: 3 }),
  replies: fc.array(sometimes(3, "lost", "slow"), { maxLength: 10, size: "max" }),
});

/** The options of each annotation of a function. `run` keeps one run's names apart from another's. */
export function annotationsOf(stack, { index = 0, run = "", hasStore } = {}) {
  const { role, change } = stack;
  const key = "#{key}";
  const rows = `rows${run}`;
  const cache = { key, seconds: 600, shared: true, ...(hasStore && { store: "main" }) };
  const evicted = change === "evict all" ? { name: rows, all: true } : { name: rows, key };
  const all = {
    Log: stack.log && {},
    Idempotent: stack.idempotent &&
      role !== "read" && { name: `f${index}${run}`, key, seconds: 600, replay: stack.idempotent === "replay" },
    Cached:
      role === "read"
        ? { name: rows, ...cache }
        : role === "transfer" && stack.cached && { name: `f${index}${run}`, ...cache },
    CacheEvict: role === "save" && change !== "put" && evicted,
    CachePut: role === "save" && change === "put" && evicted,
    Retry: stack.retry && { attempts: 2, delay: 4 },
    CircuitBreaker: stack.breaker && { name: `breaker${run}`, slidingWindowSize: 1, waitDurationInOpenState: 100 },
    Timeout: stack.timeout && { ms: stack.timeout },
    Bulkhead: stack.bulkhead && {
      name: stack.bulkhead + run,
      maxConcurrentCalls: 1,
      maxWaitDuration: stack.bulkhead === "waits" ? 500_000 : 0,
    },
    Transactional: stack.transactional && { propagation: stack.transactional },
  };
  return Object.fromEntries(Object.entries(all).filter(([, options]) => options));
}

/** The scenario as text that a person can follow. */
export function describe(scenario) {
  const { functions, requests, poolSize, hasStore, compiler } = scenario;
  const used = new Set();
  const callLines = ({ target, key, steps, heedsSignal, keepsHandle, body }, indent) => {
    used.add(target % functions.length);
    const notes = [heedsSignal && "heeds its signal", keepsHandle && "keeps its handle", body && `reads a ${body}`];
    const head = [`f${target % functions.length}("${key}")`, ...notes.filter(Boolean)].join(", ");
    return [indent + head, ...steps.flatMap((step) => stepLines(step, `${indent}  `))];
  };
  const stepLines = ({ sleep, fail, hang, all, how }, indent) => {
    if (all) return [`${indent}${how} all of:`, ...all.flatMap((call) => callLines(call, `${indent}  `))];
    if (hang) return [`${indent}hang`];
    return [indent + (fail ? `fail, the first ${fail} times` : `sleep ${sleep} ms`)];
  };
  const schedule = requests.flatMap(({ at, abortAfter, call }) => [
    `at ${at} ms${abortAfter ? `, aborted after ${abortAfter}` : ""}:`,
    ...callLines(call, "  "),
  ]);
  const declarations = [...used].sort().map((index) => {
    const tags = Object.entries(annotationsOf(functions[index], { index })).map(([name, options]) => {
      const detail = options.ms ?? options.propagation ?? options.maxWaitDuration ?? (options.replay ? "replay" : "");
      return detail === "" ? `@${name}` : `@${name}(${detail})`;
    });
    return [`f${index} is a ${functions[index].role}`, ...tags].join(" ");
  });
  const faults = ["commits", "rollbacks", "replies"]
    .filter((kind) => scenario[kind].some(Boolean))
    .map((kind) => `${kind}: ${scenario[kind].map((fault) => fault ?? "fine").join(", ")}`);
  const setting = `${compiler}, a pool of ${poolSize}, ${hasStore ? "with a store" : "in memory"}`;
  return [setting, ...faults, ...declarations, ...schedule].join("\n");
}
