// `@Traced`
import {
  SpanStatusCode,
  context,
  trace,
  type AttributeValue,
  type Span,
  type Tracer,
  type TracerProvider,
} from "@opentelemetry/api";
import type { JoinPoint } from "weftwork";
import type { TracedValues } from "../annotations.js";
import { isGenerator, nameOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { FLAG, RECORD, TEXT, advice, type Advice } from "../calls/options.js";
import { observe, type Observer } from "../calls/observe.js";
import { asRecorderBriefly, isRecorder } from "../calls/recorder.js";
import { compile, type Compiled } from "../calls/template.js";
import { searchCall } from "../privacy/search-call.js";
import { View } from "../privacy/view.js";
import { isObject, typeOfError } from "../objects.js";

type Attribute = readonly [key: string, text: Compiled];

const rules = { enabled: FLAG, name: TEXT, attributes: RECORD };

export const traced: Advice = /* @__PURE__ */ advice<TracedValues>(
  { annotation: "Traced", short: "name", rules },
  (values, signature) => {
    const name = values.name === undefined ? undefined : compile(values.name, signature);
    const attributes = Object.entries(values.attributes ?? {}).map(
      ([key, text]) => [key, compile(text, signature, true)] as const,
    );
    const functionName = nameOf(signature);
    const code = {
      "code.function.name": functionName,
      "code.file.path": signature.file,
      "code.line.number": signature.line,
    };

    const start = (title: string): Span => tracer().startSpan(title, { attributes: code });
    // Without templates, only an error needs a view. A generator's context is not that of the current scope.
    const needsView = attributes.length > 0 || isGenerator(signature);

    return (jp) => {
      if (isRecorder()) return jp.proceed();
      const early = name && new View(jp);
      const title = (name && early?.safely("Traced", () => early.text(name))) ?? functionName;
      const span = asRecorderBriefly(start, title);
      const active = trace.setSpan(context.active(), span);
      const within = <Result>(step: () => Result): Result => context.with(active, step);
      // With no SDK, or in a trace that is not sampled, there is nothing to keep secrets out of.
      if (!span.isRecording()) return observe(jp, { within });
      const view = early ?? (needsView ? new View(jp) : undefined);
      return observe(jp, view ? withView(span, view, attributes, within) : withoutView(span, jp, within));
    };
  },
);

function withView(span: Span, view: View, attributes: Attribute[], within: Observer["within"]): Observer {
  const end = (): void => {
    for (const [key, text] of attributes) {
      const value = view.safely("Traced", () => attributeOf(view.value(text)));
      if (value !== undefined) span.setAttribute(key, value);
    }
    endSpan(span);
  };
  return {
    within,
    lost: end,
    returned(result) {
      if (attributes.length > 0) view.returned(result);
      end();
    },
    threw(error) {
      recordError(span, view, error);
      end();
    },
  };
}

function withoutView(span: Span, jp: JoinPoint, within: Observer["within"]): Observer {
  const scope = currentScope();
  const rows: object[] = [];
  const findings = searchCall(jp, scope.context, rows);
  const end = (): void => endSpan(span);
  return {
    within,
    lost: end,
    returned: end,
    threw(error) {
      // A thenable or an Observable fails in the scope of whoever uses it, which is not that of the call.
      const view = inScope(scope, () => new View(jp, findings));
      for (const row of rows) view.search(row);
      recordError(span, view, error);
      end();
    },
  };
}

let known: { provider: TracerProvider; tracer: Tracer } | undefined;

/** The provider is looked up each time, as the SDK may start after the first call. */
function tracer(): Tracer {
  const provider = trace.getTracerProvider();
  if (known?.provider !== provider) known = { provider, tracer: provider.getTracer("weftwork") };
  return known.tracer;
}

/** What an exporter does later is kept out of the trace by the SDK's processors. */
function endSpan(span: Span): void {
  asRecorderBriefly((ended) => ended.end(), span);
}

function recordError(span: Span, view: View, error: unknown): void {
  const shown = view.threw(error);
  const type = String(view.show(typeOfError(error)));
  const parts: Partial<Error> = isObject(shown) ? shown : { message: String(shown) };
  const { message = JSON.stringify(shown), stack } = parts;
  span.setAttribute("error.type", type);
  span.recordException({ name: type === "_OTHER" ? undefined : type, message, stack });
  span.setStatus({ code: SpanStatusCode.ERROR, message });
}

/** An attribute is a string, a number, a boolean, or a list of one of those. Anything else becomes JSON. */
function attributeOf(value: unknown): AttributeValue | undefined {
  if (!isObject(value)) return (value ?? undefined) as AttributeValue | undefined;
  const isList =
    Array.isArray(value) && value.every((item) => item !== null && !isObject(item) && typeof item === typeof value[0]);
  return isList ? (value as AttributeValue) : JSON.stringify(value);
}
