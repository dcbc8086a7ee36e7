// The lines that set a tool up, fitted to the file that they go into.
import { parseConfig } from "@weftwork/engine";
import { isCommonJs, textOf, type Manifest } from "./layout.js";

export interface Step {
  /** The file, and where in it. */
  place: string;
  setUp: string;
}

/** `file` is the tool's config, if it has one. */
export type Fit = (file: string | undefined, manifest: Manifest) => Step;

const EXPERIMENTAL = '"experimental": { "runPluginFirst": true, "plugins": [["weftwork/swc", {}]] }';

export function importLine(names: string, module: string, asRequire: boolean): string {
  return asRequire ? `const ${names} = require("${module}");` : `import ${names} from "${module}";`;
}

export function hasKey(file: string, key: string): boolean {
  return new RegExp(`\\b${key}["']?\\s*:`).test(textOf(file));
}

/** `created` is the name for a config where there is none. */
export function plugin(id: string, created: string): Fit {
  return (file, manifest) => {
    const head = importLine("weftwork", `weftwork/${id}`, file !== undefined && isCommonJs(file, manifest));
    if (!file) return { place: `a new ${created}`, setUp: `${head}\nexport default { plugins: [weftwork()] };` };
    return hasKey(file, "plugins")
      ? {
          place: `${file}: the first line at its top, and the second first in its plugins`,
          setUp: `${head}\nweftwork(),`,
        }
      : {
          place: `${file}: the first line at its top, and the second among its options`,
          setUp: `${head}\nplugins: [weftwork()],`,
        };
  };
}

export function wrapper(id: string): Fit {
  return (file, manifest) => {
    const head = (asRequire: boolean): string => importLine("{ withWeftwork }", `weftwork/${id}`, asRequire);
    const ending = (value: string): string => `${head(false)}\nexport default withWeftwork(${value});`;
    const created = `a new ${id}.config.mjs`;
    if (file?.endsWith(".json"))
      return {
        // Its paths start at its own folder, and another config may be the usual one.
        place: `a new ${file.replace(/\.json$/, ".mjs")}, and use that in place of ${file}`,
        setUp: ending(JSON.stringify(parseConfig(file, textOf(file)).value, null, 2)),
      };
    if (!file && id === "jest" && manifest.jest)
      return {
        place: `${created}, and remove "jest" from package.json`,
        setUp: ending(JSON.stringify(manifest.jest, null, 2)),
      };
    if (!file) return { place: created, setUp: ending("{}") };
    if (isCommonJs(file, manifest) || /^module\.exports\b/m.test(textOf(file)))
      return { place: `${file}, at its end`, setUp: `${head(true)}\nmodule.exports = withWeftwork(module.exports);` };
    const [, exported] = /^export default ([^\n{]*?[\w$)]);?[ \t]*$/m.exec(textOf(file)) ?? [];
    return exported
      ? { place: `${file}, in place of its export default`, setUp: ending(exported) }
      : {
          place: `${file}, at its end, and change its "export default" to "const unwoven ="`,
          setUp: ending("unwoven"),
        };
  };
}

export const swc: Fit = (file) => {
  if (!file) return { place: "a new .swcrc", setUp: `{ "jsc": { ${EXPERIMENTAL} } }` };
  if (hasKey(file, "experimental"))
    return { place: `${file}, merged with the "experimental" that it has`, setUp: EXPERIMENTAL };
  return hasKey(file, "jsc")
    ? { place: `${file}, first inside "jsc"`, setUp: `${EXPERIMENTAL},` }
    : { place: `${file}, among its options`, setUp: `"jsc": { ${EXPERIMENTAL} }` };
};

export const babel: Fit = (file, manifest) => {
  const [place, hasPlugins] = file
    ? [file, hasKey(file, "plugins")]
    : ['"babel" in package.json', "plugins" in (manifest.babel ?? {})];
  if (!file && !manifest.babel) return { place: "a new babel.config.json", setUp: '{ "plugins": ["weftwork/babel"] }' };
  return hasPlugins
    ? { place: `${place}, first in its plugins`, setUp: '"weftwork/babel",' }
    : { place: `${place}, among its options`, setUp: '"plugins": ["weftwork/babel"]' };
};
