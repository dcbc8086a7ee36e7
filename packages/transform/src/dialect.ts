// Works out which language a file is in, from its name, its syntax and the nearest tsconfig.json.
import path from "node:path";
import { outlineOf, type ModuleOutline } from "@weftwork/engine";
import { isTypeScript, packageType, toPosix, tsconfigFor } from "@weftwork/files";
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

/** Most modules show it in their first statement, and need not be parsed for that. */
const STARTS_AS_MODULE =
  /^(?:\s|\/\/.*[\r\n]|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)*(?:import\s*[{*"']|import \w+(?:,| from )|export (?:[{*]|class|const|default|function))/;

/** As Node decides it. */
export function formatOf(file: string, source: string): Format {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file) ? "module" : "commonjs";
  const type = packageType(file);
  return type === "module" || type === "commonjs" ? type : hasModuleSyntax(file, source) ? "module" : "commonjs";
}

export function hasModuleSyntax(file: string, source: string): boolean {
  if (STARTS_AS_MODULE.test(source)) return true;
  return /\b(import|export|await)\b/.test(source) && outline(file, source).hasModuleSyntax;
}

function outline(file: string, source: string): ModuleOutline {
  return outlineOf(toPosix(path.relative(process.cwd(), file)), source);
}

/** Whether Node cannot run it as it is, even with nothing woven. */
export function needsCompiling(file: string, source: string): boolean {
  return isTypeScript(file) || file.endsWith("x") || decoratorsIn(file, source).hasDecorators;
}

function decoratorsIn(file: string, source: string): Pick<ModuleOutline, "hasDecorators" | "hasParameterDecorators"> {
  return source.includes("@") ? outline(file, source) : { hasDecorators: false, hasParameterDecorators: false };
}

/** `options` stand in for those of the nearest tsconfig.json. */
export function dialectOf(
  file: string,
  source: string,
  format: Format,
  settings: Settings,
  options = tsconfigFor(file)?.config.compilerOptions ?? {},
): Dialect {
  const typescript = isTypeScript(file);
  const { hasDecorators, hasParameterDecorators } = decoratorsIn(file, source);
  // Only the legacy standard has them on parameters.
  const standard =
    settings.decorators ?? (options.experimentalDecorators || hasParameterDecorators ? "legacy" : "standard");
  const isOldTarget = /^es([356]|201\d|202[01])$/i.test(options.target ?? "");
  return {
    typescript,
    converts: format === "commonjs" && (typescript || hasModuleSyntax(file, source)),
    jsx: !typescript || file.endsWith("x"),
    decorators: hasDecorators || hasParameterDecorators ? standard : "none",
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
