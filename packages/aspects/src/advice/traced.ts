// `@Traced`
import { SpanStatusCode, context, trace } from "@opentelemetry/api";
import type { TracedValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { FLAG, RECORD, TEXT, advice, type Advice } from "../calls/options.js";
import { observe } from "../calls/outcome.js";
import { compile } from "../calls/template.js";
import { View } from "../privacy/view.js";
import { isObject } from "../objects.js";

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
        for (const [key, text] of attributes) view.safely("Traced", () => span.setAttribute(key, view.text(text)));
        span.end();
      };
      return observe(jp, {
        within,
        returned(result) {
          if (attributes.length > 0) view.returned(result);
          end();
        },
        threw(thrown) {
          const shown = view.threw(thrown);
          const {
            name,
            message = JSON.stringify(shown) ?? "undefined",
            stack,
          } = (isObject(shown) ? shown : { message: String(shown) }) as Partial<Error>;
          span.recordException({ name, message, stack });
          span.setStatus({ code: SpanStatusCode.ERROR, message });
          end();
        },
      });
    };
  },
);
