// Hands the SWC plugin all that it would otherwise read from disk, or could not work out.
import { createRequire } from "node:module";
import path from "node:path";
import type { PreparedForSwc } from "@weftwork/engine";
import { inModulePackage } from "@weftwork/files";
import { supplyAhead, type FileInput } from "@weftwork/survey";

export interface SwcExperimental {
  runPluginFirst?: boolean;
  cacheRoot?: string;
  plugins?: [name: string, options: object][];
}

/** What goes under `jsc.experimental`. A file that cannot match gets no plugin. */
export function swcPlugin(input: FileInput): SwcExperimental {
  const { filename, source, project, imports = {} } = input;
  if (!project.interest(filename, source)) return {};
  const wasm = createRequire(import.meta.url).resolve("weftwork/swc");
  const { index, bases } = supplyAhead(input);
  const prepared: PreparedForSwc = {
    config: project.json,
    name: project.nameOf(filename),
    folder: project.root,
    imports,
    inlined: project.inlined,
    inModulePackage: inModulePackage(filename),
    index: index && JSON.stringify(index),
    bases: bases && JSON.stringify(bases),
  };
  // SWC would otherwise leave a `.swc` folder in the user's project.
  const cacheRoot = path.join(wasm, "../../node_modules/.cache/swc");
  return { runPluginFirst: true, cacheRoot, plugins: [[wasm, { prepared }]] };
}
