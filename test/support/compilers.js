// The two compilers in this process, for tests that compile many small programs.
import { createRequire } from "node:module";
import path from "node:path";
import { root } from "./project.js";

export const load = createRequire(import.meta.url);

/** With no `config`, the plugin is left out. */
export const compile = {
  babel(source, filename, config, options) {
    const plugins = config ? [[load("weftwork/babel"), config]] : [];
    return load("@babel/core").transformSync(source, {
      filename,
      configFile: false,
      babelrc: false,
      sourceType: "unambiguous",
      plugins,
      ...options,
    });
  },
  swc(source, filename, config, options) {
    const plugins = config ? [[load.resolve("weftwork/swc"), config]] : [];
    const experimental = { runPluginFirst: true, cacheRoot: path.join(root, "node_modules/.cache/swc"), plugins };
    return load("@swc/core").transformSync(source, {
      filename,
      swcrc: false,
      isModule: "unknown",
      jsc: { target: "esnext", experimental },
      ...options,
    });
  },
};
