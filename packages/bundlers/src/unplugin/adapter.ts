import type { UnpluginBuildContext } from "unplugin";

/** What one host adds to the plugin. */
export interface Adapter {
  /** unplugin's options for the host. They are typed by hand here, so that no bundler need be installed to build this. */
  hooks: object;
  skips?(file: string, context: UnpluginBuildContext): boolean;
  /** Whether the host takes a file with no import or export for an ES module. */
  isModule?(source: string): boolean;
  /** How `file` is woven depends on `dependency`. */
  depend?(file: string, dependency: string): void;
}

/** Vite and Rollup have only ES modules, unless a plugin finds CommonJS in a file. */
export function lacksCommonJs(source: string): boolean {
  return !/\brequire\s*\(|\bmodule\.exports\b|\bexports[.[]/.test(source);
}
