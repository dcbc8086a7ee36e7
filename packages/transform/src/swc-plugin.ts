// Hands the SWC plugin all that it would otherwise read from disk, or could not work out.
import { createRequire } from "node:module";
import path from "node:path";
import { describe, type Prepared } from "@weftwork/babel-plugin";
import { inModulePackage, parseSource } from "@weftwork/config";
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
  const place = project.pathOf(file);
  if (!project.config.interest(place, source)) return {};
  const wasm = createRequire(import.meta.url).resolve("weftwork/swc");
  const index = indexFor(input);
  const prepared = {
    config: project.json,
    path: place,
    folder: project.root,
    imports,
    inModulePackage: inModulePackage(file),
    index: index && JSON.stringify(index),
  };
  // SWC would otherwise leave a `.swc` folder in the user's project.
  const cacheRoot = path.join(wasm, "../../node_modules/.cache/swc");
  return { runPluginFirst: true, cacheRoot, plugins: [[wasm, { prepared }]] };
}

/** The file's share of the index, where the config may need it. */
export function indexFor({ file, source, project, watch }: Input): Index | undefined {
  if (!project.config.mayNeedIndex) return undefined;
  const { imports } = describe(parseSource(project.pathOf(file), source), source);
  return project.index.shareOf(file, source, imports, describe, watch).index;
}
