/**
 * Throws unless a weaver has passed over the file that calls it. Call it where the program starts, so that a build
 * without Weftwork's plugin cannot run with its guards missing.
 */
export function assertWoven(): void;
// Weaving adds the argument.
export function assertWoven(proof?: unknown): void {
  if (proof === "woven") return;
  throw new Error(
    "The file that calls assertWoven() was not woven, so this program may lack its aspects. Add Weftwork's plugin to " +
      'the build, and see that the config\'s "include" has this file. Import assertWoven straight from "weftwork", and call it by that name.',
  );
}
