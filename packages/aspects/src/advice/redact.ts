// `@Redact`. The marks are read wherever a value is shown. This makes a call's secrets known to the calls inside it,
// and to those that its error reaches.
import type { RedactValues } from "../annotations.js";
import { shorthandsOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { advice, checked, type Advice } from "../calls/options.js";
import { observe } from "../calls/observe.js";
import { parsePath } from "../calls/path.js";
import { REDACT } from "../privacy/marks.js";
import { attach, inside } from "../calls/secrets.js";
import { View } from "../privacy/view.js";

export const redact: Advice = /* @__PURE__ */ advice<RedactValues>(REDACT, (_, { annotations, parameters }) => {
  const own = annotations.filter(({ name }) => name === "Redact");
  const roots = ["result", ...parameters.flatMap(({ name }) => [name, ...shorthandsOf(name)])];
  // A path that names nothing would hide nothing.
  for (const path of own.flatMap(({ values }) => checked(REDACT, values).paths ?? []))
    if (!roots.includes(parsePath(path)[0] ?? ""))
      throw new TypeError(`"${path}" names nothing here. Start it with one of: ${roots.join(", ")}.`);

  return (jp) => {
    const view = new View(jp);
    const own = { texts: view.findings.texts(), hasEnded: false };
    const secrets = inside(view.outer, own);
    const end = (): void => {
      own.hasEnded = true;
    };
    return observe(jp, {
      within: (step) => inScope({ ...currentScope(), secrets }, step),
      threw(error) {
        end();
        view.searchFields();
        own.texts = view.findings.texts();
        attach(error, secrets);
      },
      returned: end,
      lost: end,
    });
  };
});
