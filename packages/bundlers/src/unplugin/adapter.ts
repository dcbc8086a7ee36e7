import type { Project } from "@weftwork/config";
import type { UnpluginBuildContext } from "unplugin";

/** What one host adds to the plugin. */
export interface Adapter {
  /** unplugin's options for the host. They are typed by hand here, so that no bundler need be installed to build this. */
  hooks: object;
  /** Whether the host takes the file for something other than code. `query` is what follows its path in its id. */
  skips?(file: string, query: string, context: UnpluginBuildContext): boolean;
  imports?(project: Project, file: string): Record<string, string> | undefined;
  /** Whether the host takes a file with no import or export for an ES module. */
  isModule?(source: string): boolean;
  /** How `file` is woven depends on `dependency`. */
  depend?(file: string, dependency: string): void;
}

/** In Vite, and by habit in Rollup's plugins, these ask for a file's text or address, and not for its code. */
export function asksForAsset(query: string): boolean {
  return /[?&](?:raw|url|inline|worker|sharedworker)(?:[&=]|$)/.test(query);
}

/** Vite and Rollup have only ES modules, unless a plugin finds CommonJS in a file. */
export function lacksCommonJs(source: string): boolean {
  return !/\brequire\s*\(|\bmodule\.exports\b|\bexports[.[]/.test(source);
}
