// `@Log`
import type { JoinPoint } from "weftwork";
import type { LogValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { FLAG, RECORD, TEXT, advice, isOwn, oneOf, type Advice, type Run } from "../calls/options.js";
import { mayFailLater, observe, watch, type Observer } from "../calls/observe.js";
import { isRecorder } from "../calls/recorder.js";
import { compile } from "../calls/template.js";
import { isObject, setOwn } from "../objects.js";
import type { Mask } from "../privacy/marks.js";
import { View } from "../privacy/view.js";
import type { Level } from "../types.js";
import { LEVELS, isOn, logger, since, write } from "./logger.js";

interface LogRecord extends Record<string, unknown> {
  event: string;
}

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
      key === "result" || signature.parameters.some((parameter) => parameter.name === key);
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
    const showArguments = (view: View): object | undefined => {
      if (values.args === false) return undefined;
      const args = {};
      for (const { name, value, mask } of view.arguments()) setOwn(args, name, show(view, name, value, mask));
      return args;
    };
    const recordOf = (event: string, args?: object): LogRecord =>
      args ? { function: name, event, args } : { function: name, event };
    const put = (view: View, at: Level, record: LogRecord): void => {
      const text = (message && view.safely("Log", () => view.text(message))) ?? `${name} ${record.event}`;
      view.safely("Log", () => write(logger(), at, record, text));
    };
    /** Without `record`, the arguments are shown as they are now. */
    const putError = (view: View, thrown: unknown, record?: LogRecord): void => {
      const error = view.threw(thrown);
      if (isOn("error")) put(view, "error", { ...(record ?? recordOf("threw", showArguments(view))), error });
    };

    const loudly: Run = (jp) => {
      const view = new View(jp);
      const start = performance.now();
      // The function may change its arguments, so they are copied first.
      const args = showArguments(view);
      if (!message) put(view, level, recordOf("called", args));
      return observe(jp, {
        returned(result) {
          view.returned(result);
          const record = recordOf("returned", message && args);
          if (values.result !== false) record.result = show(view, "result", result, view.resultMask);
          record.ms = since(start);
          put(view, level, record);
        },
        threw: (error) => putError(view, error, { ...recordOf("threw", args), ms: since(start) }),
        lost: () => put(view, level, recordOf("abandoned", message && args)),
      });
    };
    // A thenable or an Observable fails in the scope of whoever uses it, which is not that of the call.
    const errorsOf = (jp: JoinPoint, scope = currentScope()): Observer => ({
      threw: (error) => inScope(scope, () => putError(new View(jp), error)),
    });

    return (jp) => {
      if (isOn(level)) return isRecorder() ? jp.proceed() : loudly(jp);
      // Only an error is logged, so nothing is looked at until there is one.
      let result: unknown;
      try {
        result = jp.proceed();
      } catch (error) {
        if (!isRecorder()) putError(new View(jp), error);
        throw error;
      }
      return isObject(result) && mayFailLater(result) && !isRecorder() ? watch(jp, result, errorsOf(jp)) : result;
    };
  },
);
