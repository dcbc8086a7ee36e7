// Works out which language a file is in, from its name, its syntax and the nearest tsconfig.json.
import path from "node:path";
import { isTypeScript, packageType, parseSource, tsconfigFor } from "@weftwork/config";
import type { TsConfigJson } from "get-tsconfig";
import type { Settings } from "./settings.js";

export type Format = "module" | "commonjs";

export interface Dialect {
  typescript: boolean;
  /** Its imports and exports are to become CommonJS. */
  converts: boolean;
  jsx: boolean;
  decorators: "legacy" | "standard" | "none";
  hasParameterDecorators: boolean;
  /** Class fields are defined, and not assigned. */
  definesFields: boolean;
  options: TsConfigJson.CompilerOptions;
}

const tsconfigs = new Map<string, unknown>();

/** For a watcher, once one may have changed. */
export function forgetTsconfigs(): void {
  tsconfigs.clear();
}

/** As Node decides it. */
export function formatOf(file: string, source: string): Format {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file) ? "module" : "commonjs";
  const type = packageType(file);
  return type === "module" || type === "commonjs" ? type : hasModuleSyntax(file, source) ? "module" : "commonjs";
}

export function hasModuleSyntax(file: string, source: string): boolean {
  return (
    /\b(import|export|await)\b/.test(source) &&
    parseSource(path.relative(process.cwd(), file), source).program.sourceType === "module"
  );
}

/** Whether Node cannot run it as it is, even with nothing woven. */
export function needsCompiling(file: string, source: string): boolean {
  return isTypeScript(file) || file.endsWith("x") || /^\s*(export\s+(default\s+)?)?@[\w$(]/m.test(source);
}

export function dialectOf(file: string, source: string, format: Format, settings: Settings): Dialect {
  const options = tsconfigFor(file, tsconfigs)?.config.compilerOptions ?? {};
  const typescript = isTypeScript(file);
  const mayDecorate = /(?<![*"']\s?)@[\w$(]/.test(source);
  const errors =
    mayDecorate && typescript ? (parseSource(path.relative(process.cwd(), file), source).errors ?? []) : [];
  // Only the legacy standard has them.
  const hasParameterDecorators = errors.some(({ reasonCode }) => reasonCode === "UnsupportedParameterDecorator");
  const standard =
    settings.decorators ?? (options.experimentalDecorators || hasParameterDecorators ? "legacy" : "standard");
  const isOldTarget = /^es([356]|201\d|202[01])$/i.test(options.target ?? "");
  return {
    typescript,
    converts: format === "commonjs" && (typescript || hasModuleSyntax(file, source)),
    jsx: !typescript || file.endsWith("x"),
    decorators: mayDecorate ? standard : "none",
    hasParameterDecorators,
    definesFields: !typescript || (options.useDefineForClassFields ?? !isOldTarget),
    options,
  };
}

/** The JSX settings that both compilers name alike. */
export function jsxOptions({ options }: Dialect): object {
  return options.jsx === "react"
    ? { runtime: "classic", pragma: options.jsxFactory, pragmaFrag: options.jsxFragmentFactory }
    : { runtime: "automatic", importSource: options.jsxImportSource };
}
