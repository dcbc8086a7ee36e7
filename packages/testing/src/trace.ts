// Records advice as it runs, by standing in for what woven code imports.
import type { AdviceEntry } from "@weftwork/engine";
import type { JoinPoint } from "@weftwork/runtime";

/** One run of one advice. */
export interface TraceEntry {
  /** An export, or `Class.method`. */
  advice: string;
  /** Such as `execution(Bank.deposit)`. */
  joinPoint: string;
  args: unknown[];
}

type Advice = (this: unknown, joinPoint: JoinPoint, ...more: unknown[]) => unknown;

export class Tracer {
  readonly trace: TraceEntry[] = [];
  /** The exported name of each aspect class that woven code has asked for. */
  private readonly classes = new Map<unknown, string>();

  /** `load` gives the module's exports. It is called at each use, as the module may still be loading. */
  aspectModule(load: () => object, advice: AdviceEntry[]): object {
    const get = (_: object, key: string | symbol): unknown => {
      const value: unknown = Reflect.get(load(), key);
      if (advice.some(({ name }) => name === key)) return this.recording(String(key), value, undefined);
      if (advice.some(({ name }) => name.startsWith(`${String(key)}.`))) this.classes.set(value, String(key));
      return key === "__esModule" || value;
    };
    return new Proxy({}, { get });
  }

  runtime(real: { aspectOf(aspect: unknown): object }): object {
    const aspectOf = (aspect: unknown): object => {
      const instance = real.aspectOf(aspect);
      const get = (_: object, key: string | symbol): unknown =>
        this.recording(`${this.classes.get(aspect)}.${String(key)}`, Reflect.get(instance, key), instance);
      return new Proxy({}, { get });
    };
    return { ...real, aspectOf, __esModule: true };
  }

  private recording(advice: string, run: unknown, self: unknown): unknown {
    if (typeof run !== "function") return run;
    return (joinPoint: JoinPoint, ...more: unknown[]) => {
      this.trace.push({ advice, joinPoint: String(joinPoint), args: [...joinPoint.args] });
      return (run as Advice).call(self, joinPoint, ...more);
    };
  }
}
