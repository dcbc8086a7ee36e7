// `@Audit`
import { annotationsOf } from "weftwork";
import type { AuditValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { FLAG, RECORD, TEXT, advice, type Advice } from "../calls/options.js";
import { observe } from "../calls/observe.js";
import { parsePath, readPath } from "../calls/path.js";
import { isRecorder } from "../calls/recorder.js";
import { compile, type Compiled } from "../calls/template.js";
import { WHOLE } from "../privacy/marks.js";
import { HIDDEN } from "../privacy/scrub.js";
import { View } from "../privacy/view.js";
import { settings } from "../settings.js";
import { classOf, isObject } from "../objects.js";
import { logger, write as writeTo } from "./logger.js";

interface Field {
  label: string;
  steps: string[];
  hidden?: boolean;
}

/** Of a list of results, this many are shown. */
const ITEMS = 50;

const rules = { enabled: FLAG, action: TEXT, actor: TEXT, fields: RECORD, hidden: FLAG };

export const audit: Advice = /* @__PURE__ */ advice<AuditValues>(
  { annotation: "Audit", short: "action", rules },
  (values, signature) => {
    const name = nameOf(signature);
    const action = values.action === undefined ? undefined : compile(values.action, signature, true);
    const actor = values.actor === undefined ? undefined : compile(values.actor, signature, true);
    const listed = Object.entries(values.fields ?? {}).map(([path, field]): Field => {
      const { label, hidden = values.hidden } = typeof field === "string" ? { label: field } : (field ?? {});
      if (typeof label !== "string") throw new TypeError(`The field "${path}" needs a label.`);
      return { label, hidden, steps: parsePath(path) };
    });

    return (jp) => {
      if (isRecorder()) return jp.proceed();
      const view = new View(jp);
      const write = (level: "info" | "warn", details: object): void => {
        const fill = (text: Compiled | undefined): string | undefined =>
          text && view.safely("Audit", () => view.text(text));
        const record = { function: name, event: "audit", action: fill(action) ?? name, actor: fill(actor), ...details };
        view.safely("Audit", () => writeTo(settings().auditLogger ?? logger(), level, record, record.action));
      };
      return observe(jp, {
        returned(result) {
          view.returned(result);
          const each = (item: unknown): object => labelled(view, item, listed);
          const fields = view.safely("Audit", () =>
            Array.isArray(result) ? result.slice(0, ITEMS).map(each) : each(result),
          );
          write("info", { outcome: "success", fields, ...(Array.isArray(result) && { count: result.length }) });
        },
        threw: (error) => write("warn", { outcome: "failure", error: view.threw(error) }),
        lost: () => write("warn", { outcome: "unknown" }),
      });
    };
  },
);

/** The fields that the annotation lists, and those that the result's class labels. */
function labelled(view: View, result: unknown, listed: Field[]): object {
  const type = isObject(result) && classOf(Object.getPrototypeOf(result) as object | null);
  const marks = type ? annotationsOf(type, "Audit") : [];
  const own = marks.flatMap(({ kind, member = "", values }): Field[] =>
    kind === "field"
      ? [{ label: String(values.value ?? member), steps: [member], hidden: values.hidden === true }]
      : [],
  );
  const fields = [...own, ...listed];
  // What is hidden here must not show through another field, or the action.
  for (const { steps } of fields.filter(({ hidden }) => hidden)) view.search(readPath(result, steps), WHOLE);
  return Object.fromEntries(
    fields.map(({ label, steps, hidden }) => [label, hidden ? HIDDEN : view.showAt(result, view.resultMask, steps)]),
  );
}
