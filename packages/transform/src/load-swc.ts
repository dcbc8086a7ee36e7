// Loads @swc/core, whose native code comes in an optional dependency for each platform and so may be missing.
import type * as Swc from "@swc/core";
import { WeftworkError } from "@weftwork/engine";
import { lazy } from "@weftwork/files";

const requireSwc = lazy<typeof Swc>("@swc/core");

/** A failure is kept too, as Node would search for the binary again at each file. */
let outcome: { swc: typeof Swc } | { failure: string } | undefined;

function attempt(): NonNullable<typeof outcome> {
  try {
    const swc = requireSwc();
    // With some broken binaries the package loads, and fails at its first use.
    swc.parseSync("");
    return { swc };
  } catch (error) {
    const [failure = ""] = (error as Error).message.split("\n");
    return { failure };
  }
}

export function hasSwc(): boolean {
  outcome ??= attempt();
  return "swc" in outcome;
}

export function loadSwc(): typeof Swc {
  outcome ??= attempt();
  if ("swc" in outcome) return outcome.swc;
  throw WeftworkError.at(
    "missing-package",
    "@swc/core",
    `This compiler cannot be loaded: ${outcome.failure}`,
    "Install again with optional dependencies, and let Node load addons. Or use Babel: --compiler babel, or WEFTWORK_COMPILER=babel.",
  );
}
