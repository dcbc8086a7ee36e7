// Notices a program that is given policies, though no weaver built it: a guard in a comment then leaves no trace.
import { shared } from "./shared.js";

/** `weftwork/register` and `weftwork/testing` set `isWoven` too. */
const state = /* @__PURE__ */ shared("weaving", () => ({ isWoven: false, hasWarned: false }));

export function noteWoven(): void {
  state().isWoven = true;
}

export function warnIfUnwoven(): void {
  if (state().isWoven || state().hasWarned) return;
  state().hasWarned = true;
  console.error(
    "weftwork: configure() was given policies, but no weaver built this program, so @Authorize guards nothing.\n" +
      "  Add Weftwork's plugin to the build. `npx weftwork init` prints the line for your tools.",
  );
}
