// Finds the file behind an import, as TypeScript and bundlers do.
import fs from "node:fs";
import path from "node:path";
import enhancedResolve from "enhanced-resolve";
import { createPathsMatcher } from "get-tsconfig";
import { tsconfigFor } from "./tsconfig.js";

/** Whether a package's declaration files are wanted, its code, or the very file that Node's `import` takes. */
export type Purpose = "types" | "code" | "import";

type Resolver = (folder: string, specifier: string) => string | false;

function createResolver(purpose: Purpose): Resolver {
  const types = (...names: string[]): string[] => (purpose === "types" ? names : []);
  // The default caches for seconds, and would miss a file that has just been written.
  const fileSystem = fs as unknown as enhancedResolve.FileSystem;
  if (purpose === "import")
    return enhancedResolve.create.sync({ fileSystem, conditionNames: ["node", "import", "module-sync"] });
  return enhancedResolve.create.sync({
    fileSystem,
    conditionNames: [...types("types"), "node", "import", "require"],
    mainFields: [...types("types", "typings"), "main"],
    extensions: [".ts", ".tsx", ...types(".d.ts"), ".js", ".jsx"],
    extensionAlias: {
      ".js": [".ts", ".tsx", ...types(".d.ts"), ".js", ".jsx"],
      ".jsx": [".tsx", ".jsx"],
      ".mjs": [".mts", ...types(".d.mts"), ".mjs"],
      ".cjs": [".cts", ...types(".d.cts"), ".cjs"],
    },
  });
}

const resolvers: Partial<Record<Purpose, Resolver>> = {};

export interface Resolved {
  file: string | undefined;
  /** The tsconfig whose `paths` were tried. */
  tsconfig?: string;
}

export function resolveImport(specifier: string, importer: string, purpose: Purpose): Resolved {
  const resolver = (resolvers[purpose] ??= createResolver(purpose));
  const tsconfig = specifier.startsWith(".") || purpose === "import" ? undefined : tsconfigFor(importer);
  const aliases = (tsconfig && createPathsMatcher(tsconfig)?.(specifier)) ?? [];
  for (const candidate of [...aliases, specifier]) {
    try {
      const file = resolver(path.dirname(importer), candidate);
      if (file) return { file, tsconfig: tsconfig?.path };
    } catch {
      // This candidate is not there.
    }
  }
  return { file: undefined, tsconfig: tsconfig?.path };
}

const SPECIFIER = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*["']([^"'\n]+)["']/g;

/** The files that a source seems to import, by its text alone. `isWanted` spares the others from being resolved. */
export function importedFiles(file: string, isWanted = (_specifier: string): boolean => true): string[] {
  const specifiers = [...fs.readFileSync(file, "utf8").matchAll(SPECIFIER)].map(([, specifier = ""]) => specifier);
  return specifiers.filter(isWanted).flatMap((specifier) => resolveImport(specifier, file, "code").file ?? []);
}
