// `@Log`
import type { LogValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { FLAG, RECORD, TEXT, advice, oneOf, type Advice } from "../calls/options.js";
import { observe } from "../calls/outcome.js";
import { compile } from "../calls/template.js";
import type { Mask } from "../privacy/marks.js";
import { View } from "../privacy/view.js";
import type { Level } from "../types.js";
import { LEVELS, logger, since } from "./logger.js";

const rules = { enabled: FLAG, message: TEXT, level: oneOf(...LEVELS), args: FLAG, result: FLAG, format: RECORD };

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
    if (unknown && signature.annotations.some(({ name }) => name === "Log"))
      throw new TypeError(`There is no parameter "${unknown}" to format. Name one, or result.`);
    const formats = new Map(
      Object.entries(values.format ?? {})
        .filter(applies)
        .map(([key, text]) => [key, compile(text, signature, key === "result")]),
    );

    return (jp) => {
      const [view, start] = [new View(jp), performance.now()];
      const show = (key: string, value: unknown, mask: Mask | undefined): unknown => {
        const format = formats.get(key);
        return format ? view.safely("Log", () => view.text(format)) : view.show(value, mask);
      };
      const showArguments = (): object =>
        values.args === false ? {} : { args: Object.fromEntries(view.arguments().map((it) => [it[0], show(...it)])) };
      const isOn = (at: Level): boolean => logger().isLevelEnabled?.(at) !== false;
      const write = (at: Level, verb: string, record: object): void => {
        const text = (message && view.safely("Log", () => view.text(message))) ?? `${name} ${verb}`;
        view.safely("Log", () => logger()[at]({ function: name, event: verb, ...record }, text));
      };

      // The function may change its arguments, so they are copied first. If only errors are logged, none is copied in vain.
      const args = isOn(level) ? showArguments() : undefined;
      if (args && !message) write(level, "called", args);
      return observe(jp, {
        returned(result) {
          if (!args) return;
          view.returned(result);
          const shown = values.result === false ? {} : { result: show("result", result, view.masks.result) };
          write(level, "returned", { ...(message && args), ...shown, ms: since(start) });
        },
        threw(thrown) {
          const error = view.threw(thrown);
          if (isOn("error")) write("error", "threw", { ...(args ?? showArguments()), error, ms: since(start) });
        },
      });
    };
  },
);
