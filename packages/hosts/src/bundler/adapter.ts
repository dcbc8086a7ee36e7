import type * as t from "@babel/types";
import { outlineOf } from "@weftwork/engine";
import { isComponent } from "@weftwork/files";
import { mayHave, nameOf, nodesOfSource } from "@weftwork/syntax";

/** What a host gives a plugin as `this`. These types are written by hand, so that no bundler need be installed to build this. */
export interface TransformContext {
  meta?: { watchMode?: boolean };
  addWatchFile(file: string): void;
  warn(message: string): void;
  error(error: Error): void;
  /** Only unplugin has this. */
  getNativeBuildContext?(): unknown;
}

/** What one host adds to the plugin. */
export interface Adapter {
  hooks: object;
  /** Whether the host takes the file for something other than code. `query` is what follows its path in its id. */
  skips?(file: string, query: string, context: TransformContext): boolean;
  /** Whether the host takes a file with no import or export for an ES module. */
  isModule?(file: string, source: string): boolean;
  /** The file with this `source` has been changed by weaving. */
  afterWeaving?(source: string, context: TransformContext): void;
  /** Whether no other plugin can write or change a source, so that the disk tells which files need to be shown. */
  isAlone?(): boolean;
  /** How `file` is woven depends on `dependency`. */
  depend?(file: string, dependency: string): void;
}

/**
 * In Vite, and by habit in Rollup's plugins, a query may ask for a file's text or address, and not for its code. It may also
 * ask for one part of a component, which was woven whole.
 */
export function isNotTheCode(file: string, query: string): boolean {
  return (
    /[?&](?:raw|url|inline|worker|sharedworker)(?:[&=]|$)/.test(query) || (isComponent(file) && /[?&]type=/.test(query))
  );
}

/** What a plugin may have that does not run until every source has been read, or not in a build at all. */
const HARMLESS_KEYS = [
  ...["name", "version", "enforce", "apply", "configureServer", "configurePreviewServer", "handleHotUpdate"],
  ...["buildEnd", "renderStart", "renderChunk", "generateBundle", "writeBundle", "closeBundle"],
];

/** For a list as a user writes it: it may have lists, promises and blanks. */
export function hasNoOtherOnSources(plugins: unknown): boolean {
  const isHarmless = (plugin: object): boolean =>
    Object.getPrototypeOf(plugin) === Object.prototype &&
    Object.keys(plugin).every((key) => HARMLESS_KEYS.includes(key));
  const all = [plugins].flat(Infinity).filter(Boolean) as { name?: string }[];
  const others = all.filter((plugin) => !isHarmless(plugin));
  return others.length === 1 && others[0]?.name === "weftwork";
}

/** Vite and Rollup have only ES modules, unless a plugin finds CommonJS in a file. */
export function lacksCommonJs(file: string, source: string): boolean {
  if (!mayHave(source, "require|exports")) return true;
  // The engine's outline settles most files, and spares loading a parser.
  const { imports, exports } = outlineOf(file, source);
  return imports.length + exports.length === 0 && !nodesOfSource(file, source).some(isCommonJs);
}

function isCommonJs(node: t.Node): boolean {
  if (node.type === "CallExpression") return nameOf(node.callee) === "require";
  if (node.type !== "MemberExpression") return false;
  return nameOf(node.object) === "exports" || (nameOf(node.object) === "module" && nameOf(node.property) === "exports");
}
