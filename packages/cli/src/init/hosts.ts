// The lines for the hosts that take no bundler's plugin.
import { isFile } from "@weftwork/files";
import { callsOf, configsOf, entryOf, scriptsWith, textOf, type Manifest } from "./layout.js";
import { hasKey, importLine, plugin, swc, type Step } from "./steps.js";

type Fit = (file: string | undefined, manifest: Manifest) => Step[];

/** The line for `key`, which lies inside `outer` in the file's options. */
function listed(file: string, outer: string, key: string, item: string, quote = ""): Step {
  const list = `${quote}${key}${quote}: [${item}]`;
  if (!hasKey(file, outer))
    return { place: `${file}, first among its options`, setUp: `${quote}${outer}${quote}: { ${list} },` };
  const inner = textOf(file).slice(textOf(file).search(new RegExp(`\\b${outer}["']?\\s*:`)));
  return new RegExp(`\\b${key}["']?\\s*:`).test(inner)
    ? { place: `${file}, first in the ${key} of its ${outer}`, setUp: `${item},` }
    : { place: `${file}, first inside its ${outer}`, setUp: `${list},` };
}

export const nest: Fit = (_, manifest) => {
  const [file, words] = ["nest-cli.json", callsOf(manifest, "nest").flat()];
  const uses = (builder: string): boolean =>
    new RegExp(`"(builder|type)"\\s*:\\s*"${builder}"|"${builder}"\\s*:\\s*true`).test(textOf(file)) ||
    words.some((word) => word === builder || word === `--${builder}`);
  if (uses("swc")) return [swc(configsOf(manifest, "swc", [".swcrc"])[0], manifest)];
  if (uses("webpack")) {
    const own = ["webpack.config.js"].find(isFile);
    const setUp = `${importLine("weftwork", "weftwork/webpack", true)}\nmodule.exports = (options) => ({ ...options, plugins: [weftwork(), ...options.plugins] });`;
    return [own ? plugin("webpack", own)(own, manifest) : { place: "a new webpack.config.js", setUp }];
  }
  return isFile(file)
    ? [listed(file, "compilerOptions", "plugins", '"weftwork/nest"', '"')]
    : [{ place: `a new ${file}`, setUp: '{ "compilerOptions": { "plugins": ["weftwork/nest"] } }' }];
};

export const astro: Fit = (file) => {
  const head = importLine("weftwork", "weftwork/vite", false);
  if (!file)
    return [{ place: "a new astro.config.mjs", setUp: `${head}\nexport default { vite: { plugins: [weftwork()] } };` }];
  return [{ place: `${file}, at its top`, setUp: head }, listed(file, "vite", "plugins", "weftwork()")];
};

export const angular: Fit = () => [
  {
    place: 'the scripts before "ng build" and "ng serve", as Angular\'s builder takes no plugin',
    setUp: "weftwork build src --out-dir woven --no-compile",
  },
  { place: "angular.json and tsconfig.app.json, in place of src/ in the paths of the code", setUp: "woven/" },
];

export const bun: Fit = (_, manifest) => {
  const preload = 'preload = ["weftwork/register"]';
  const builds = scriptsWith(/\bBun\.build\(/).map((file) => plugin("bun", file)(file, manifest));
  const place = isFile("bunfig.toml")
    ? "bunfig.toml: the first line at its top, and the last under [test]"
    : "a new bunfig.toml";
  return [{ place, setUp: `${preload}\n[test]\n${preload}` }, ...builds];
};

export const deno: Fit = (_, manifest) => [
  { place: "a new preload.js", setUp: 'import "weftwork/register";' },
  {
    place: "the commands that run and test your program",
    setUp: `deno run --allow-read --allow-env --allow-sys --allow-ffi --preload ./preload.js ${entryOf(manifest) ?? "FILE"}`,
  },
];

export const workerd: Fit = (file = "wrangler.jsonc", manifest) => {
  const line = (key: string, value: string): string =>
    file.endsWith(".toml") ? `${key} = ${value}` : `"${key}": ${value},`;
  const flag = {
    place: `${file}, so that cflow and withContext follow await`,
    setUp: line("compatibility_flags", '["nodejs_als"]'),
  };
  const command = "weftwork build src --out-dir woven --no-compile";
  const build = line("build", file.endsWith(".toml") ? `{ command = "${command}" }` : `{ "command": "${command}" }`);
  const copy = {
    place: `${file}, as Wrangler's bundler takes no plugin. Then change src/ to woven/ in its "main"`,
    setUp: build,
  };
  const usesVite = "@cloudflare/vite-plugin" in { ...manifest.dependencies, ...manifest.devDependencies };
  return [...(usesVite ? [] : [copy]), ...(/nodejs_(als|compat)/.test(textOf(file)) ? [] : [flag])];
};
