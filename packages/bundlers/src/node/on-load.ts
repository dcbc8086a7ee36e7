// What the hooks for `import` and `require` have in common.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { isDependency, isTypeScript, type Watch } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { needsCompiling, projectFor, transform, withInlineMap, type Format, type Settings } from "@weftwork/transform";

/** Gives nothing where Node can run the file as it is. */
export function compileOnLoad(
  file: string,
  source: string,
  format: () => Format,
  settings: Settings,
  watch: Watch | undefined,
): string | undefined {
  return orExit(() => {
    const project = projectFor(settings.config, { filename: file, source, watch });
    const path = project.pathOf(file);
    const isOwn = !isDependency(path) || isTypeScript(file);
    if (!(isOwn && needsCompiling(file, source)) && !project.config.interest(path, source)) return undefined;
    return withInlineMap(
      transform({ file, source, format: format(), project, settings, watch }),
      pathToFileURL(file).href,
    );
  });
}

/** A build error is not the program's to catch, and needs no stack trace. */
export function orExit<Result>(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    fs.writeSync(2, `${error.message}\n`);
    process.exit(1);
  }
}

/** Woven code imports it, though the project may not have it installed. */
export function isOwnPackage(specifier: string): boolean {
  return specifier === "weftwork" || specifier.startsWith("weftwork/");
}
