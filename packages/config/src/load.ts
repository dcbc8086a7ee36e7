// Finds the config for a file and loads it. A loaded config is kept until something that it was made from changes.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import { WeftworkError, configNotFound, parseConfig, readConfig } from "@weftwork/engine";
import { isFile, isInside, isSourceFile, lastingCache, pathFrom, realPath, toPosix } from "@weftwork/files";
import { Modules, areUnchanged, type Resolution, type Watch } from "@weftwork/modules";
import { withIndexIfNeeded } from "./auto-index.js";
import { inEnvironment, readsNodeEnv, type Environment } from "./environment.js";
import { configsBeside, findConfig } from "./find.js";
import { locateJson, locateScript } from "./lowering/locate.js";
import { lower } from "./lowering/lower.js";
import { runScriptConfig } from "./lowering/script-config.js";
import { loweredFrom, type Written } from "./lowering/sources.js";
import { Project } from "./project.js";

const INLINE_NAME = "plugin options";

export interface ProjectRequest {
  /** `{}` to find the config, `{ config: "path" }`, or the config itself. */
  options: object;
  cwd: string;
  /** The file to be woven. The nearest config above it is taken, or else the nearest above `home`. */
  filename?: string;
  /** The folder where the build starts. The default is `cwd`. */
  home?: string;
  /** That file's text, in which a new annotation may be declared. */
  source?: string;
  environment: Environment;
  /** How the host resolves imports, for the index. */
  resolution?: Resolution;
  /** Loads it anew, though nothing that it was made from has changed. */
  fresh?: boolean;
  /** Leaves out the search of all sources that decides whether the index is on. The result must weave nothing. */
  skipsScan?: boolean;
  /** Is told of each file that the config is made from, also when it has a fault. */
  watch?: Watch;
}

/** A file that was found or named, or else the text of the plugin's options. */
type Origin = { file: string | undefined; named?: string } | { inline: string };

const projects = lastingCache<Project>();

/** The `options` that stand for a config, or for the path of one. */
export function optionsOf(config: object | string | undefined): object {
  if (typeof config === "string") return { config };
  return config ? { aspects: [], ...config } : {};
}

export function loadProject(request: ProjectRequest): Project {
  const { options, cwd, filename, home = cwd } = request;
  const keys = Object.keys(options);
  if (keys.length === 1 && "config" in options && typeof options.config === "string") {
    // Paths start at the folder of a config that is itself a link, and not where that leads.
    const file = path.resolve(cwd, options.config);
    return load({ file: path.join(realPath(path.dirname(file)), path.basename(file)), named: options.config }, request);
  }
  if (typeof options === "string" || (keys.length === 1 && "config" in options && options.config !== undefined)) {
    const remedy = 'Write { config: "path/to/weftwork.config.json" }, or give the config itself as the options.';
    throw WeftworkError.at("invalid-option", INLINE_NAME, 'A config file is named by a string under "config".', remedy);
  }
  if (keys.length > 0) return load({ inline: JSON.stringify(sorted(options)) }, request);

  const nearest = load({ file: findConfig(home, filename) }, request);
  if (!filename || isInside(realPath(filename), realPath(home))) return nearest;
  // The build's own config may reach out of its folder, by a link or with `../`, to a file that the nearest leaves out.
  const own = findConfig(home);
  const reachesOut = own && own !== nearest.file && !isInside(realPath(filename), path.dirname(own));
  const other = reachesOut && !nearest.includes(filename) ? load({ file: own }, request) : undefined;
  return other?.includes(filename) ? other : nearest;
}

function load(origin: Origin, request: ProjectRequest): Project {
  const { cwd, filename, source, environment, resolution, skipsScan, watch } = request;
  const aliases = resolution?.aliases?.map(String);
  const key = JSON.stringify([cwd, origin, environment, resolution?.conditions, aliases, skipsScan]);
  const known = request.fresh ? undefined : projects().get(key);
  if (known && areUnchanged(known.sources) && !(filename && source && known.overlooks(filename, source))) {
    if (watch) for (const dependency of known.sources.keys()) watch(dependency);
    return known;
  }
  if ("file" in origin && !(origin.file && isFile(origin.file))) throw configNotFound(origin.named);
  const asWritten = read(origin, realPath(cwd), request);
  const project = skipsScan ? asWritten : withIndexIfNeeded(asWritten, source);
  projects().set(key, project);
  return project;
}

/** As SWC hands options to a plugin, so that messages about them read the same. The order of `bind` has a meaning. */
function sorted(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, inner]) => [key, key === "bind" ? inner : sorted(inner)]));
}

function read(origin: Origin, cwd: string, { environment, resolution, watch }: ProjectRequest): Project {
  const file = "file" in origin ? origin.file : undefined;
  const modules = new Modules(file ? path.dirname(file) : cwd, "code", { watch, resolution });
  const nameOf = (it: string): string => toPosix(path.relative(cwd, it));
  const name = file ? nameOf(file) : INLINE_NAME;
  const content = (file && modules.track(file)) || ("inline" in origin ? origin.inline : "");
  const hidden = file && "file" in origin && origin.named === undefined ? configsBeside(file) : [];
  const found = {
    root: modules.root,
    file,
    name,
    environment,
    resolution,
    sources: modules.sources,
    hidden: hidden.map(nameOf),
  };

  const track = (it: string): Uint8Array | undefined => modules.track(it);
  const isScript = file !== undefined && isSourceFile(file);
  const readsEnvironment = (): boolean =>
    isScript && [...modules.sources].some(([source, bytes]) => readsNodeEnv(source, bytes));
  // The engine decodes a config that has a byte order mark, or is not UTF-8.
  const isPlainText = typeof content === "string" || (isUtf8(content) && !content.includes(0) && content[0] !== 0xef);
  const text = isScript || isPlainText ? content.toString() : parseConfig(name, content).text;
  const plainInput = { name, content: text, environment: environment.name };
  const plain = isScript ? undefined : readConfig(plainInput);
  if (plain) return new Project({ ...found, readsEnvironment }, plain, plainInput).withCopies(track);

  const value = isScript
    ? inEnvironment(environment, () => runScriptConfig(file, name, modules))
    : parseConfig(name, text).value;
  const locate = (): Written | undefined => {
    if (file === undefined) return undefined;
    return isScript ? locateScript(value, file, modules) : locateJson(value, file, text);
  };
  const lowered = lower({ value, name, text, file, locate }, modules);
  const describe = (it: string): [string, string] =>
    it === file ? [name, text] : [pathFrom(modules.root, it), String(modules.sources.get(it))];
  const input = { ...plainInput, content: lowered.json, lowering: loweredFrom(lowered.sources, describe) };
  const config = readConfig(input);
  if (!config) throw new Error("Lowering left an aspect class in the config.");
  return new Project({ ...found, readsEnvironment, lowered }, config, input).withCopies(track);
}
