// `@Log`
import type { JoinPoint } from "weftwork";
import type { LogValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { FLAG, RECORD, TEXT, advice, isOwn, oneOf, type Advice, type Run } from "../calls/options.js";
import { mayFailLater, observe, watch, type Observer } from "../calls/observe.js";
import { compile } from "../calls/template.js";
import { isObject } from "../objects.js";
import type { Mask } from "../privacy/marks.js";
import { View } from "../privacy/view.js";
import type { Level } from "../types.js";
import { LEVELS, isOn, logger, since, write } from "./logger.js";

const rules = {
  enabled: FLAG,
  message: TEXT,
  level: /* @__PURE__ */ oneOf(LEVELS),
  args: FLAG,
  result: FLAG,
  format: RECORD,
};

export const log: Advice = /* @__PURE__ */ advice<LogValues>(
  { annotation: "Log", short: "message", rules },
  (values, signature) => {
    const { level = "info" } = values;
    const name = nameOf(signature);
    const message = values.message === undefined ? undefined : compile(values.message, signature, true);
    // On a class, a format is for the methods that have its parameter.
    const applies = ([key]: [string, unknown]): boolean =>
      key === "result" || signature.parameters.some((it) => it.name === key);
    const [unknown] = Object.entries(values.format ?? {}).find((entry) => !applies(entry)) ?? [];
    if (unknown && isOwn("Log", signature))
      throw new TypeError(`There is no parameter "${unknown}" to format. Name one, or result.`);
    const formats = new Map(
      Object.entries(values.format ?? {})
        .filter(applies)
        .map(([key, text]) => [key, compile(text, signature, key === "result")]),
    );

    const show = (view: View, key: string, value: unknown, mask: Mask | undefined): unknown => {
      const format = formats.get(key);
      return format ? view.safely("Log", () => view.text(format)) : view.show(value, mask);
    };
    const showArguments = (view: View): object =>
      values.args === false
        ? {}
        : { args: Object.fromEntries(view.arguments().map((it) => [it[0], show(view, ...it)])) };
    const put = (view: View, at: Level, verb: string, record: object): void => {
      const text = (message && view.safely("Log", () => view.text(message))) ?? `${name} ${verb}`;
      view.safely("Log", () => write(logger(), at, { function: name, event: verb, ...record }, text));
    };
    const putError = (view: View, thrown: unknown, more?: object): void => {
      const error = view.threw(thrown);
      if (isOn("error")) put(view, "error", "threw", { ...(more ?? showArguments(view)), error });
    };

    const loudly: Run = (jp) => {
      const [view, start] = [new View(jp), performance.now()];
      // The function may change its arguments, so they are copied first.
      const args = showArguments(view);
      if (!message) put(view, level, "called", args);
      return observe(jp, {
        returned(result) {
          view.returned(result);
          const shown = values.result === false ? {} : { result: show(view, "result", result, view.masks.result) };
          put(view, level, "returned", { ...(message && args), ...shown, ms: since(start) });
        },
        threw: (error) => putError(view, error, { ...args, ms: since(start) }),
        lost: () => put(view, level, "abandoned", { ...(message && args) }),
      });
    };
    // A thenable or an Observable fails in the scope of whoever uses it, which is not that of the call.
    const errorsOf = (jp: JoinPoint, scope = currentScope()): Observer => ({
      threw: (error) => inScope(scope, () => putError(new View(jp), error)),
    });

    return (jp) => {
      if (isOn(level)) return loudly(jp);
      // Only an error is logged, so nothing is looked at until there is one.
      let result: unknown;
      try {
        result = jp.proceed();
      } catch (error) {
        putError(new View(jp), error);
        throw error;
      }
      return isObject(result) && mayFailLater(result) ? watch(jp, result, errorsOf(jp)) : result;
    };
  },
);
