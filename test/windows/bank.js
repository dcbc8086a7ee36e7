// The program that the tests weave: an aspect that prints each join point, and a class with a guard.

export const CONFIG = {
  aspects: [
    "weftwork/aspects",
    { module: "./src/trace.js", advice: [{ before: "execution(* deposit(..))", use: "trace" }] },
  ],
};

/** All but the config. */
export const SOURCES = {
  "package.json": { private: true, type: "module" },
  "src/trace.ts": `import type { JoinPoint } from "weftwork";

export function trace(jp: JoinPoint): void {
  console.log(\`before \${jp} at \${jp.signature.file}:\${jp.signature.line}\`);
}
`,
  "src/bank/account.ts": `export class Account {
  balance = 0;

  deposit(amount: number): number {
    return (this.balance += amount);
  }

  /** @Authorize */
  close(): string {
    return "UNGUARDED";
  }
}
`,
  "src/main.ts": `import { configure } from "weftwork/aspects";
import { Account } from "./bank/account.js";

configure({ policies: { default: () => false } });
console.log(String(new Account().deposit(5)));
try {
  console.log(new Account().close());
} catch (error) {
  console.log((error as Error).name);
}
`,
};

export const BANK = { ...SOURCES, "weftwork.config.json": { include: ["src/**"], ...CONFIG } };

/** What `src/main.ts` prints when it is woven. `account` is the path of that class from the config's folder. */
export function printed(account = "src/bank/account.ts") {
  return `before execution(Account.deposit) at ${account}:4\n5\nAuthorizationError\n`;
}

/** Scripts that bundle `entry` into `out/main.mjs`. They take the plugin's options as JSON, in their first argument. */
export function bundlers(entry = "./src/main.ts") {
  const head = `const options = JSON.parse(process.argv[2] ?? "{}");\nconst entry = ${JSON.stringify(entry)};`;
  return {
    "esbuild.mjs": `import { build } from "esbuild";
import weftwork from "weftwork/esbuild";
${head}
const output = { outfile: "out/main.mjs", platform: "node", format: "esm" };
await build({ entryPoints: [entry], bundle: true, ...output, plugins: [weftwork(options)] });
`,
    "vite.mjs": `import { build } from "vite";
import weftwork from "weftwork/vite";
${head}
const output = { outDir: "out", rollupOptions: { output: { entryFileNames: "main.mjs" } } };
await build({ logLevel: "warn", ssr: { noExternal: true }, build: { ssr: entry, ...output }, plugins: [weftwork(options)] });
`,
    "webpack.mjs": `import path from "node:path";
import webpack from "webpack";
import weftwork from "weftwork/webpack";
${head}
const config = {
  mode: "none",
  target: "node",
  entry,
  experiments: { outputModule: true },
  output: { path: path.resolve("out"), filename: "main.mjs", module: true },
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: { rules: [{ test: /\\.ts$/, loader: path.resolve("strip-types.cjs") }] },
  plugins: [weftwork(options)],
};
webpack(config, (error, stats) => {
  if (error) throw error;
  if (stats.hasErrors() || stats.hasWarnings()) console.error(stats.toString("errors-warnings"));
  process.exitCode = stats.hasErrors() ? 1 : 0;
});
`,
    "strip-types.cjs": `const { transformSync } = require("@swc/core");
module.exports = (source) => transformSync(source, { jsc: { parser: { syntax: "typescript" }, target: "es2022" } }).code;
`,
  };
}

/**
 * Compiles each file that its arguments name into the JavaScript beside it, with only the plugin of Babel or SWC.
 * SWC takes seconds to compile the plugin itself, so the projects share a cache for that.
 */
export const COMPILE = `import fs from "node:fs";
const [compiler, options, ...files] = process.argv.slice(2);
const { transformFileSync } = await import(\`@\${compiler}/core\`);
const experimental = { cacheRoot: "../.swc", runPluginFirst: true, plugins: [["weftwork/swc", JSON.parse(options)]] };
const settings = {
  babel: { presets: ["@babel/preset-typescript"], plugins: [["weftwork/babel", JSON.parse(options)]] },
  swc: { jsc: { parser: { syntax: "typescript" }, target: "es2022", experimental } },
};
for (const file of files) fs.writeFileSync(file.replace(/ts$/, "js"), transformFileSync(file, settings[compiler]).code);
`;
