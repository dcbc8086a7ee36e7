// `@Traced`
import { SpanStatusCode, context, trace, type AttributeValue } from "@opentelemetry/api";
import type { TracedValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { FLAG, RECORD, TEXT, advice, type Advice } from "../calls/options.js";
import { observe } from "../calls/observe.js";
import { compile } from "../calls/template.js";
import { View } from "../privacy/view.js";
import { isObject, typeOfError } from "../objects.js";

const rules = { enabled: FLAG, name: TEXT, attributes: RECORD };

export const traced: Advice = /* @__PURE__ */ advice<TracedValues>(
  { annotation: "Traced", short: "name", rules },
  (values, signature) => {
    const name = values.name === undefined ? undefined : compile(values.name, signature);
    const attributes = Object.entries(values.attributes ?? {}).map(
      ([key, text]) => [key, compile(text, signature, true)] as const,
    );
    const code = {
      "code.function.name": nameOf(signature),
      "code.file.path": signature.file,
      "code.line.number": signature.line,
    };

    return (jp) => {
      const early = name && new View(jp);
      const title = (name && early?.safely("Traced", () => early.text(name))) ?? nameOf(signature);
      // The tracer is looked up each time, as the SDK may start after the first call.
      const span = trace.getTracer("weftwork").startSpan(title, { attributes: code });
      const active = trace.setSpan(context.active(), span);
      const within = <Result>(step: () => Result): Result => context.with(active, step);
      // With no SDK, or in a trace that is not sampled, there is nothing to keep secrets out of.
      if (!span.isRecording()) return observe(jp, { within });
      const view = early ?? new View(jp);
      const end = (): void => {
        for (const [key, text] of attributes) {
          const value = view.safely("Traced", () => attributeOf(view.value(text)));
          if (value !== undefined) span.setAttribute(key, value);
        }
        span.end();
      };
      return observe(jp, {
        within,
        lost: end,
        returned(result) {
          if (attributes.length > 0) view.returned(result);
          end();
        },
        threw(thrown) {
          const shown = view.threw(thrown);
          const name = String(view.show(typeOfError(thrown)));
          const { message = JSON.stringify(shown) ?? "undefined", stack } = (
            isObject(shown) ? shown : { message: String(shown) }
          ) as Partial<Error>;
          span.setAttribute("error.type", name);
          span.recordException({ name: name === "_OTHER" ? undefined : name, message, stack });
          span.setStatus({ code: SpanStatusCode.ERROR, message });
          end();
        },
      });
    };
  },
);

/** An attribute is a string, a number, a boolean, or a list of one of those. Anything else becomes JSON. */
function attributeOf(value: unknown): AttributeValue | undefined {
  if (!isObject(value)) return (value ?? undefined) as AttributeValue | undefined;
  const isList =
    Array.isArray(value) && value.every((item) => item !== null && !isObject(item) && typeof item === typeof value[0]);
  return isList ? (value as AttributeValue) : JSON.stringify(value);
}
