// Finds the file behind an import, as TypeScript and bundlers do.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import {
  aliasesOf,
  asOwnWork,
  installedManifest,
  isDependency,
  isFile,
  lazy,
  packageName,
  packageOf,
  realPath,
  remember,
  sourceOfOutput,
  tsconfigFor,
} from "@weftwork/files";
import type EnhancedResolve from "enhanced-resolve";

/** Whether a package's declaration files are wanted, its code, or the very file that Node's `import` takes. */
export type Purpose = "types" | "code" | "import";

/** How the host's own resolver differs from Node's. */
export interface Resolution {
  /** A string stands for a whole specifier, or for its first folders. A replacement that is a path is absolute. */
  aliases?: [find: string | RegExp, replacement: string][];
  /** For the `exports` and `imports` of packages. */
  conditions?: string[];
}

type Resolver = (folder: string, specifier: string) => string | false;

interface Extensions {
  extensions: string[];
  extensionAlias: Record<string, string[]>;
}

const enhancedResolve = lazy<typeof EnhancedResolve>("enhanced-resolve");

const EXTENSIONS: Record<Purpose, Extensions> = {
  types: extensionsWith((declaration) => [declaration]),
  code: extensionsWith(() => []),
  import: { extensions: [], extensionAlias: {} },
};

function extensionsWith(types: (declaration: string) => string[]): Extensions {
  const extensions = [".ts", ".tsx", ...types(".d.ts"), ".js", ".jsx"];
  const extensionAlias = {
    ".js": extensions,
    ".jsx": [".tsx", ".jsx"],
    ".mjs": [".mts", ...types(".d.mts"), ".mjs"],
    ".cjs": [".cts", ...types(".d.cts"), ".cjs"],
  };
  return { extensions, extensionAlias };
}

function createResolver(purpose: Purpose, conditions: string[]): Resolver {
  const types = (...names: string[]): string[] => (purpose === "types" ? names : []);
  // The default caches for seconds, and would miss a file that has just been written.
  const fileSystem = fs as unknown as EnhancedResolve.FileSystem;
  const { create } = enhancedResolve();
  if (purpose === "import") return create.sync({ fileSystem, conditionNames: ["node", "import", "module-sync"] });
  return create.sync({
    fileSystem,
    conditionNames: [...conditions, ...types("types"), "node", "import", "require"],
    mainFields: [...types("types", "typings"), "main"],
    ...EXTENSIONS[purpose],
  });
}

/** Most imports are of a file nearby. That takes a tenth of the resolver's time to find, and spares loading it. */
export function nearbyFile(folder: string, specifier: string, purpose: Purpose): string | undefined {
  return /^\.\.?\/.*[^/.]$/.test(specifier) ? fileAt(path.resolve(folder, specifier), purpose) : undefined;
}

/** The file that an absolute path stands for, unless that takes a `package.json` to tell. */
function fileAt(base: string, purpose: Purpose): string | undefined {
  const written = path.extname(base);
  const { extensions, extensionAlias } = EXTENSIONS[purpose];
  const withExtension = (stem: string, endings: string[]): string | undefined =>
    endings.map((ending) => stem + ending).find(isFile);
  const aliased = extensionAlias[written];
  const file = aliased
    ? withExtension(base.slice(0, -written.length), aliased)
    : withExtension(base, ["", ...extensions]);
  const isPlainFolder = (): boolean => !aliased && !isFile(path.join(base, "package.json"));
  const found = file ?? (isPlainFolder() ? withExtension(path.join(base, "index"), extensions) : undefined);
  return found && realPath(found);
}

const resolvers: Record<string, Resolver | undefined> = {};

export interface Resolved {
  file: string | undefined;
  /** The tsconfig whose `paths` were tried. */
  tsconfig?: string;
}

export function resolveImport(specifier: string, importer: string, purpose: Purpose, host: Resolution = {}): Resolved {
  const folder = path.dirname(importer);
  return remember(host.aliases ?? host.conditions ?? resolveImport, [purpose, folder, specifier].join("\0"), () => {
    const tsconfig = specifier.startsWith(".") || purpose === "import" ? undefined : tsconfigFor(importer);
    const conditions = [...(host.conditions ?? []), ...(tsconfig?.config.compilerOptions?.customConditions ?? [])];
    const candidates = [...aliased(specifier, host), ...(tsconfig ? aliasesOf(tsconfig, specifier) : []), specifier];
    const resolve = (candidate: string): string | undefined => {
      const plain = isPlainPath(candidate) ? fileAt(path.normalize(candidate), purpose) : undefined;
      if (plain) return plain;
      const resolver = (resolvers[[purpose, ...conditions].join()] ??= createResolver(purpose, conditions));
      try {
        // It loads its own files as it needs them.
        return asOwnWork(() => resolver(folder, candidate)) || undefined;
      } catch {
        return undefined;
      }
    };
    const nearby = nearbyFile(folder, specifier, purpose);
    const file = candidates.reduce((found, it) => found ?? resolve(it), nearby);
    return { file: (file && purpose === "types" && sourceOfOutput(file)) || file, tsconfig: tsconfig?.path };
  });
}

/** Whether the specifier surely leads into a dependency. This spares resolving it. */
export function leadsToDependency(specifier: string, importer: string, host: Resolution = {}): boolean {
  const name = packageOf(specifier);
  if (name === undefined || name === packageName(importer) || aliased(specifier, host).length > 0) return false;
  const mayExist = (base: string): boolean => !!fileAt(base, "types") || isFile(path.join(base, "package.json"));
  if (pathsFor(specifier, importer).some(mayExist)) return false;
  const manifest = installedManifest(name, importer);
  return manifest !== undefined && isDependency(realPath(manifest));
}

/** An alias may give the name of a built-in module, such as `domain`, to a file of the project. */
export function isOfNode(specifier: string, importer: string, host: Resolution = {}): boolean {
  if (!isBuiltin(specifier)) return false;
  const isOwn = (base: string): boolean => isPlainPath(base) && !isDependency(base) && !!fileAt(base, "types");
  return specifier.startsWith("node:") || ![...aliased(specifier, host), ...pathsFor(specifier, importer)].some(isOwn);
}

function pathsFor(specifier: string, importer: string): string[] {
  const tsconfig = tsconfigFor(importer);
  return tsconfig ? aliasesOf(tsconfig, specifier).map(path.normalize) : [];
}

function isPlainPath(candidate: string): boolean {
  return path.isAbsolute(candidate) && /[^/\\.]$/.test(candidate);
}

function aliased(specifier: string, { aliases = [] }: Resolution): string[] {
  return aliases.flatMap(([find, replacement]) => {
    if (find instanceof RegExp) return specifier.search(find) < 0 ? [] : [specifier.replace(find, replacement)];
    const isIt = specifier === find || specifier.startsWith(find.endsWith("/") ? find : `${find}/`);
    return isIt ? [replacement + specifier.slice(find.length)] : [];
  });
}
