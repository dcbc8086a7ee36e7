// Hands the SWC plugin all that it would otherwise read from disk, or could not work out.
import { createRequire } from "node:module";
import path from "node:path";
import { describe, type Prepared } from "@weftwork/babel-plugin";
import { inModulePackage, parseSource, realPath } from "@weftwork/config";
import type { Index } from "@weftwork/engine";

export interface Input extends Prepared {
  /** An absolute path. */
  file: string;
  source: string;
}

export interface SwcExperimental {
  runPluginFirst?: boolean;
  cacheRoot?: string;
  plugins?: [name: string, options: object][];
}

/** What goes under `jsc.experimental`. A file that cannot match gets no plugin. */
export function swcPlugin(input: Input): SwcExperimental {
  const { file, source, project, imports = {} } = input;
  if (!project.interest(file, source)) return {};
  const wasm = createRequire(import.meta.url).resolve("weftwork/swc");
  const [index, bases] = [indexFor(input), basesFor(input)];
  const prepared = {
    config: project.json,
    name: project.nameOf(file),
    folder: project.root,
    imports,
    inModulePackage: inModulePackage(file),
    index: index && JSON.stringify(index),
    bases: bases && JSON.stringify(bases),
  };
  // SWC would otherwise leave a `.swc` folder in the user's project.
  const cacheRoot = path.join(wasm, "../../node_modules/.cache/swc");
  return { runPluginFirst: true, cacheRoot, plugins: [[wasm, { prepared }]] };
}

/** The file's share of the index, where the config may need it. */
export function indexFor({ file, source, project, watch }: Input): Index | undefined {
  if (!project.config.mayNeedIndex || !project.includes(file)) return undefined;
  const { imports } = describe(parseSource(project.pathOf(file), source), source);
  return project.index.shareOf(realPath(file), source, imports, describe, watch).index;
}

/** The supertypes of the file's classes, where a guard could be lost. */
export function basesFor({ file, source, project, watch }: Input): Index | undefined {
  if (!project.config.hasGuards || !/\b(extends|implements)\b/.test(source) || !project.includes(file))
    return undefined;
  const facts = describe(parseSource(project.pathOf(file), source), source);
  return project.index.basesOf(realPath(file), source, facts, describe, watch);
}
