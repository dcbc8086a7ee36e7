// Set-ups in which a build would not weave, or woven code would not load. Only the project's own files show these.
import path from "node:path";
import type { Project } from "@weftwork/config";
import { WeftworkError, diagnostic, parseConfig, warning, type Diagnostic, type Where } from "@weftwork/engine";
import { findPackage, isFile, isInside, readIfPresent, realPath, requirePackage } from "@weftwork/files";
import { requestsOf } from "@weftwork/survey";

interface AngularTarget {
  builder?: string;
  options?: { browser?: string; main?: string };
}

interface Angular {
  projects?: Record<string, { architect?: { build?: AngularTarget }; targets?: { build?: AngularTarget } }>;
}

interface Nest {
  projects?: object;
  compilerOptions?: { builder?: string | { type?: string }; plugins?: unknown[] };
}

const COPY = "Weave a copy with `weftwork build src --out-dir woven --no-compile`, and build that";

/** `files` are the included ones, and `advised` those among them that have advice. */
export function setUpFindings(project: Project, files: string[], advised: string[]): Diagnostic[] {
  const found = [...ofAngular(project, advised), ...ofSwc(project), ...ofNest(project), ...ofRuntime(project, files)];
  return project.config.applyRules(found);
}

function textOf({ root }: Project, name: string): string {
  return readIfPresent(path.join(root, name))?.toString() ?? "";
}

/** Its own tool reports a file that does not parse. */
function jsonOf<Value>(project: Project, name: string): Partial<Value> {
  try {
    return (parseConfig(name, textOf(project, name) || "{}").value as Partial<Value> | null) ?? {};
  } catch (error) {
    if (error instanceof WeftworkError) return {};
    throw error;
  }
}

function namesPlugin(json: unknown, plugin: string): boolean {
  if (typeof json === "string") return json.includes(plugin);
  return Object.values(json ?? {}).some((inner) => namesPlugin(inner, plugin));
}

function hasSwcPlugin(project: Project): boolean {
  return namesPlugin(jsonOf(project, ".swcrc"), "weftwork/swc");
}

function placeOf(project: Project, name: string, text: string): Where {
  const whole = textOf(project, name);
  return { file: name, line: whole.slice(0, Math.max(whole.indexOf(text), 0)).split("\n").length };
}

function ofAngular(project: Project, advised: string[]): Diagnostic[] {
  return Object.values(jsonOf<Angular>(project, "angular.json").projects ?? {}).flatMap(({ architect, targets }) => {
    const { builder = "", options } = (architect ?? targets)?.build ?? {};
    const entry = options?.browser ?? options?.main;
    const folder = entry && realPath(path.dirname(path.resolve(project.root, entry)));
    if (!folder || !builder.startsWith("@angular") || !advised.some((file) => isInside(file, folder))) return [];
    const cause = "Angular's builder takes no plugin, so it builds these sources unwoven.";
    return [
      warning("unwoven-code", placeOf(project, "angular.json", entry), cause, `${COPY}, as docs/setup.md shows.`),
    ];
  });
}

function ofSwc(project: Project): Diagnostic[] {
  if (!hasSwcPlugin(project)) return [];
  const manifest = requirePackage<{ version: string }>("@swc/core/package.json", path.join(project.root, ".swcrc"));
  const [major = 0, minor = 0] = manifest?.version.split(".").map(Number) ?? [];
  if (major !== 1 || minor >= 16) return [];
  const cause = `@swc/core ${manifest?.version} cannot load this plugin, which needs 1.16.`;
  const remedy = `Update @swc/core, or remove the plugin. ${COPY} instead.`;
  return [diagnostic("error", "host-setup", placeOf(project, ".swcrc", "weftwork/swc"), cause, remedy)];
}

function ofNest(project: Project): Diagnostic[] {
  const nest = jsonOf<Nest>(project, "nest-cli.json");
  const { builder, plugins = [] } = nest.compilerOptions ?? {};
  if (!namesPlugin(nest, "weftwork/nest")) return [];
  const place = placeOf(project, "nest-cli.json", "weftwork/nest");
  if (!namesPlugin(plugins, "weftwork/nest") && !nest.projects)
    return [
      diagnostic("error", "host-setup", place, 'Nest reads "plugins" only under "compilerOptions".', "Move it there."),
    ];
  const isSwc =
    (typeof builder === "object" ? builder?.type : builder) === "swc" ||
    /\bnest [^"&|]*(-b|--builder)[ =]swc/.test(textOf(project, "package.json"));
  if (!isSwc || hasSwcPlugin(project)) return [];
  const cause = 'The SWC builder runs no "plugins", so it does not weave.';
  const remedy = "Use the default builder, or add the line that `weftwork init` prints to .swcrc.";
  return [diagnostic("error", "host-setup", place, cause, remedy)];
}

/** A program that imports both packages fails only in production, where one is not installed. */
function ofRuntime(project: Project, files: string[]): Diagnostic[] {
  const [{ runtime }, manifest] = [project.config, path.join(project.root, "package.json")];
  if (runtime !== "weftwork" && isFile(manifest) && !findPackage(`${runtime}/package.json`, manifest)) {
    const cause = `Woven code imports ${runtime}, which is not installed.`;
    return [
      warning("runtime-package", project.provenance.name, cause, 'Add it to the dependencies, or remove "runtime".'),
    ];
  }
  const other = runtime === "weftwork" ? "weftwork-runtime" : "weftwork";
  return [...files, ...project.moduleFiles().values()].flatMap((file) => {
    const [request] = requestsOf(file, (specifier) => [other, `${other}/aspects`].includes(specifier));
    if (!request) return [];
    const place = { file: project.pathOf(file), line: request.loc?.start.line };
    const cause = `This imports ${other}, and woven code imports ${runtime}. So production needs both.`;
    const remedy =
      runtime === "weftwork" ? 'Add "runtime": "weftwork-runtime" to the config.' : `Import from ${runtime}.`;
    return [warning("runtime-package", place, cause, remedy)];
  });
}
