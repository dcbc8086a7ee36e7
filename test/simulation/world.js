// Runs one scenario, and keeps the history that the rules are checked against.
//
// A *call* is what a caller does and is told. An *execution* is one run of a function's body, of which a call may have
// none or several. `tick()` numbers events, so that the rules hold on real time too.
import { Readable } from "node:stream";
import { sleep } from "./clocks.js";
import { Database, Fault, POOL_TIMEOUT } from "./database.js";
import { annotationsOf } from "./scenarios.js";

export const PIECES = ["one", "two", "three"];

const BODIES = {
  generator: () => PIECES.values(),
  "async generator": async function* () {
    yield* PIECES;
  },
  stream: () => Readable.from(PIECES),
};

/** If nothing at all happens for this long, nothing will. */
const QUIET = POOL_TIMEOUT + 2000;
const SILENT = { trace() {}, debug() {}, info() {}, warn() {}, error() {} };

let runs = 0;

export class World {
  calls = [];
  executions = [];
  /** What went wrong outside any call, by rule. */
  findings = [];
  #ticks = 0;
  #lastEventTime = performance.now();
  #faults;
  #hung = [];
  #hasRecovered = false;
  #run = ` ${process.pid} ${++runs}`;

  constructor(scenario, { subject, clock, engine, storeFor, sabotage, counts }) {
    Object.assign(this, { scenario, subject, clock, sabotage, counts });
    const { commits, rollbacks, replies, hasStore } = scenario;
    this.#faults = structuredClone({ commits, rollbacks, replies });
    this.database = new Database(this, engine);
    const store = hasStore ? storeFor(this) : undefined;
    subject.aspects.configure({
      transactions: { default: this.database.manager },
      store,
      stores: { main: store ?? storeFor(this) },
      logger: SILENT,
      onError: () => this.#noteReport(),
    });
    this.functions = scenario.functions.map((stack, index) => this.#define(stack, index));
  }

  tick() {
    this.#lastEventTime = performance.now();
    return ++this.#ticks;
  }

  count(event) {
    this.counts[event] = (this.counts[event] ?? 0) + 1;
  }

  nextFault(kind) {
    const fault = this.#faults[kind].shift();
    if (fault) this.count(`${kind}: ${fault}`);
    return fault;
  }

  async play() {
    let unstarted = this.scenario.requests.length;
    for (const { at, abortAfter, call } of this.scenario.requests) {
      void sleep(at).then(() => {
        const controller = abortAfter && new AbortController();
        if (controller) setTimeout(() => controller.abort(), abortAfter);
        unstarted--;
        this.#call(call, undefined, controller?.signal).catch(() => {});
      });
    }
    await this.clock.run(() => unstarted === 0);
    if (!(await this.#settle())) await this.#probeBreaker();
    this.#hasRecovered = true;
    for (const resume of this.#hung) resume();
    this.tick();
    if (!(await this.#settle())) return void this.findings.push("hangs");
    this.#faults = { commits: [], rollbacks: [], replies: [] };
    await this.#pause(300);
    await this.#probeAll();
  }

  #define(stack, index) {
    const { compiler, hasStore } = this.scenario;
    const annotations = annotationsOf(stack, { index, run: this.#run, hasStore });
    const run = this.subject.define(compiler, annotations, (call, _, more) => this.#execute(call, more));
    return { role: stack.role, annotations, run };
  }

  #noteReport() {
    this.count("reports");
    const { current } = this.database;
    if (current) current.isReported = true;
  }

  /** Whether all has ended. */
  async #settle() {
    const hasEnded = ({ endedAt }) => endedAt;
    const isOver = () => this.calls.every(hasEnded) && this.executions.every(hasEnded) && this.database.isIdle;
    await this.clock.run(() => isOver() || performance.now() - this.#lastEventTime > QUIET);
    return isOver();
  }

  async #pause(milliseconds) {
    const end = performance.now() + milliseconds;
    await this.clock.run(() => performance.now() >= end);
  }

  /** Calls hang, and the service is healthy. A function that has only the breaker must work again. */
  async #probeBreaker() {
    const { CircuitBreaker } = annotationsOf({ breaker: true }, { run: this.#run });
    if (!this.functions.some(({ annotations }) => annotations.CircuitBreaker)) return;
    const probe = this.subject.define(this.scenario.compiler, { CircuitBreaker }, () => true);
    let isBack = false;
    for (let round = 0; round < 3 && !isBack; round++) {
      probe().then(() => (isBack = true), Boolean);
      await this.#pause(300);
    }
    if (!isBack) this.findings.push("breaker stays shut");
  }

  /** Repeats each kind of call with no fault, which shows what the locks, caches and bulkheads have kept. */
  async #probeAll() {
    const kinds = new Map(
      this.calls.map(({ script: { target, key } }) => [`${target % this.functions.length} ${key}`, { target, key }]),
    );
    for (const kind of kinds.values()) {
      this.#call({ ...kind, steps: [], isProbe: true }).catch(() => {});
      if (!(await this.#settle())) return void this.findings.push("hangs");
    }
  }

  async #call(script, parent, signal) {
    const target = this.functions[script.target % this.functions.length];
    const { Idempotent, Cached } = target.annotations;
    const call = { script, target, key: script.key, parent, signal, executions: [], startedAt: this.tick() };
    call.transaction = this.database.current;
    // With `replay`, equal calls must have equal arguments.
    const more = Idempotent?.replay ? undefined : { signal, body: BODIES[script.body]?.() };
    const { currentSignal } = this.subject.aspects;
    if (Cached) call.ownSignals = [currentSignal(), signal].filter(Boolean);
    this.calls.push(call);
    try {
      call.result = await target.run.call(call, script.key, more);
      if (call.executions.length === 0) this.count("answered with no execution");
      return call.result;
    } catch (error) {
      call.error = error;
      call.hadGivenUp = Cached && [...call.ownSignals, currentSignal()].some((own) => own?.aborted);
      this.count(error.name);
      throw error;
    } finally {
      call.endedAt = this.tick();
    }
  }

  async #execute(call, more) {
    const { target, key, script } = call;
    const execution = { id: this.executions.length, call, writes: [], startedAt: this.tick() };
    execution.transaction = this.database.current;
    this.executions.push(execution);
    call.executions.push(execution);
    const { currentSignal, currentTransaction } = this.subject.aspects;
    const isTransactional = Boolean(target.annotations.Transactional);
    if (isTransactional) execution.isLate = currentSignal()?.aborted;
    try {
      const kept = script.keepsHandle && isTransactional ? currentTransaction() : undefined;
      const connection = () => kept ?? currentTransaction() ?? this.database.pool;
      const row = target.role === "transfer" ? "debit" : key;
      const value = await (target.role === "read" ? connection().read(row) : connection().write(execution, row));
      if (more?.body) execution.pieces = [];
      for await (const piece of more?.body ?? []) execution.pieces.push(piece);
      const signals = script.heedsSignal ? [currentSignal(), more?.signal].filter(Boolean) : [];
      for (const step of script.steps) await this.#step(step, execution, AbortSignal.any(signals));
      if (target.role !== "read") await connection().write(execution, "credit");
      execution.hasSucceeded = true;
      return { execution: execution.id, value };
    } catch (error) {
      execution.error = error;
      throw error;
    } finally {
      execution.endedAt = this.tick();
      execution.endedTime = performance.now();
    }
  }

  async #step({ sleep: milliseconds, fail, hang, all, how }, execution, signal) {
    const { call } = execution;
    this.tick();
    if (milliseconds) await sleep(milliseconds, signal);
    if (call.executions.indexOf(execution) < fail) throw new Fault("The function has failed.");
    if (hang && !this.#hasRecovered)
      await Promise.race([sleep(Infinity, signal), new Promise((resume) => this.#hung.push(resume))]);
    if (!all) return;
    const ending = Promise.all(all.map((script) => this.#call(script, execution, call.signal)));
    const caught = ending.catch(() => {});
    if (how !== "forget") await (how === "catch" ? caught : ending);
  }
}
