import { isError, type Diagnostic } from "@weftwork/engine";

/**
 * Those that `reported` lacks, which are added to it. An error is always among them, as it must fail each build. `scope`
 * keeps apart the messages of different configs in one set.
 */
export function notYetReported(reported: Set<string>, diagnostics: Diagnostic[], scope = ""): Diagnostic[] {
  return diagnostics.filter((found) => {
    const key = scope + found.message;
    const isNew = !reported.has(key);
    reported.add(key);
    return isNew || isError(found);
  });
}
