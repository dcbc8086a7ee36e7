// Weaves `src` of the working directory in place, as a user's build would: through the compiler's own API and the
// plugin's public name. As a program, its arguments are the compiler and the settings as JSON.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";

const require = createRequire(import.meta.url);

function withBabel(source, { filename, typescript, jsx, script }, settings) {
  const { legacy, options, weave, metadata, es5 } = settings;
  const needsFields = legacy && /^\s*@/m.test(source);
  const fields = needsFields ? ["class-static-block", "class-properties", "private-methods"] : [];
  return require("@babel/core").transformSync(source, {
    filename,
    configFile: false,
    babelrc: false,
    compact: false,
    sourceType: script ? "script" : "unambiguous",
    parserOpts: { allowReturnOutsideFunction: script },
    plugins: [
      ...(metadata ? [require.resolve("babel-plugin-transform-typescript-metadata")] : []),
      [require.resolve("@babel/plugin-proposal-decorators"), { version: legacy ? "legacy" : "2023-11" }],
      ...(weave ? [["weftwork/babel", options]] : []),
    ],
    presets: [
      ...(es5 ? [[require.resolve("@babel/preset-env"), { modules: false, targets: "ie 11" }]] : []),
      { plugins: fields.map((name) => require.resolve(`@babel/plugin-transform-${name}`)) },
      ...(jsx ? [[require.resolve("@babel/preset-react"), { pragma: "h" }]] : []),
      ...(typescript
        ? [[require.resolve("@babel/preset-typescript"), { allowDeclareFields: true, jsxPragma: "h" }]]
        : []),
    ],
  }).code;
}

function withSwc(source, { filename, typescript, jsx, script }, settings) {
  const { legacy, options, weave, metadata, es5, minify, swc } = settings;
  return require("@swc/core").transformSync(source, {
    filename,
    swcrc: false,
    isModule: script ? "commonjs" : true,
    minify,
    jsc: {
      target: es5 ? "es5" : "esnext",
      minify: minify ? { compress: true, mangle: true, module: !script } : undefined,
      parser: typescript
        ? { syntax: "typescript", tsx: jsx, decorators: true }
        : { syntax: "ecmascript", jsx, decorators: true, decoratorsBeforeExport: true, autoAccessors: true },
      transform: {
        legacyDecorator: legacy,
        decoratorMetadata: metadata,
        decoratorVersion: legacy ? "2021-12" : "2023-11",
        useDefineForClassFields: true,
        react: { pragma: "h" },
      },
      experimental: {
        runPluginFirst: true,
        cacheRoot: path.join(import.meta.dirname, "../../node_modules/.cache/swc"),
        plugins: weave ? [["weftwork/swc", options]] : [],
        ...swc,
      },
    },
  }).code;
}

/** Gives the exit code. Errors go to `console.error`. */
export function weaveFolder(compiler, { decorators = "legacy", lenient, ...given }) {
  const settings = { options: {}, weave: true, legacy: decorators === "legacy", ...given };
  const names = fs.readdirSync("src", { recursive: true }).filter((name) => /\.[cm]?[jt]sx?$/.test(name));
  const outputs = [];
  let status = 0;
  for (const name of names.sort()) {
    const filename = path.resolve("src", name);
    const file = { filename, typescript: /tsx?$/.test(name), jsx: name.endsWith("x"), script: name.endsWith(".cjs") };
    try {
      const code = (compiler === "babel" ? withBabel : withSwc)(fs.readFileSync(filename, "utf8"), file, settings);
      outputs.push([filename.replace(/\.([cm]?)[jt]sx?$/, ".$1js"), code]);
    } catch (error) {
      console.error(stripVTControlCharacters(error.message ?? String(error)));
      if (lenient) outputs.push([filename, "throw new Error('did not compile');"]);
      else status = 1;
    }
  }
  for (const [filename, code] of outputs) fs.writeFileSync(filename, code);
  return status;
}

if (process.argv[1] === import.meta.filename)
  process.exitCode = weaveFolder(process.argv[2], JSON.parse(process.argv[3] ?? "{}"));
