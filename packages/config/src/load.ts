// Finds the config for a file and loads it. A loaded config is kept until something that it was made from changes.
import path from "node:path";
import { EngineConfig, configNotFound, parseConfig } from "@weftwork/engine";
import { isFile, isSourceFile, toPosix } from "./files.js";
import { findConfig } from "./find.js";
import { lower } from "./lower.js";
import { Modules, areUnchanged, type Watch } from "./modules.js";
import { Project } from "./project.js";
import { withIndexIfNeeded } from "./ready-made.js";
import { runScriptConfig } from "./script-config.js";

const INLINE_NAME = "plugin options";

export interface ProjectRequest {
  /** `{}` to find the config, `{ config: "path" }`, or the config itself. */
  options: object;
  cwd: string;
  /** The file to be woven. The nearest config above it is taken, or else the nearest above `cwd`. */
  filename?: string;
  /** That file's text, in which a new annotation may be declared. */
  source?: string;
  environment: string;
  /** Loads it anew, though nothing that it was made from has changed. */
  fresh?: boolean;
  /** Is told of each file that the config is made from, also when it has a fault. */
  watch?: Watch;
}

const projects = new Map<string, Project>();

export function loadProject(request: ProjectRequest): Project {
  const { options, cwd, filename, source, environment, watch } = request;
  const keys = Object.keys(options);
  const named =
    keys.length === 1 && "config" in options && typeof options.config === "string" ? options.config : undefined;
  const inline = keys.length > 0 && named === undefined ? JSON.stringify(sorted(options)) : undefined;
  const file = inline ? undefined : named !== undefined ? path.resolve(cwd, named) : findConfig(cwd, filename);

  const key = JSON.stringify([cwd, file, inline, environment]);
  const known = request.fresh ? undefined : projects.get(key);
  if (known && areUnchanged(known.sources) && !(filename && source && known.overlooks(filename, source))) {
    if (watch) for (const dependency of known.sources.keys()) watch(dependency);
    return known;
  }
  if (!inline && !(file && isFile(file))) throw configNotFound(named);
  const project = withIndexIfNeeded(read(file, inline, cwd, environment, watch), source);
  projects.set(key, project);
  return project;
}

/** As SWC hands options to a plugin, so that messages about them read the same. The order of `bind` has a meaning. */
function sorted(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, inner]) => [key, key === "bind" ? inner : sorted(inner)]));
}

function read(
  file: string | undefined,
  inline: string | undefined,
  cwd: string,
  environment: string,
  watch: Watch | undefined,
): Project {
  const modules = new Modules(file ? path.dirname(file) : cwd, "code", { watch });
  const name = file ? toPosix(path.relative(cwd, file)) : INLINE_NAME;
  const content = (file && modules.track(file)) || (inline ?? "");

  let written: { value: unknown; text: string };
  if (file && isSourceFile(file)) {
    written = { value: runScriptConfig(file, name, modules), text: content.toString() };
  } else {
    written = parseConfig(name, content);
    const input = { name, content: written.text, environment };
    const config = EngineConfig.read(input);
    if (config) return new Project(modules.root, file, config, input, modules.sources);
  }
  const { json, origins } = lower(written.value, [name, written.text], modules);
  const input = { name: `${name} (as JSON)`, content: json, environment, origins };
  const config = EngineConfig.read(input);
  if (!config) throw new Error("Lowering left an aspect class in the config.");
  return new Project(modules.root, file, config, input, modules.sources);
}
