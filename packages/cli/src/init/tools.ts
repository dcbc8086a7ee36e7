// The tools that `weftwork init` knows, and the set-up that each needs.
import fs from "node:fs";
import path from "node:path";

export interface Manifest {
  type?: string;
  dependencies?: object;
  devDependencies?: object;
  jest?: object;
}

type Step = Pick<Tool, "name" | "place" | "setUp">;

interface Tool {
  name: string;
  /** Any of these in package.json shows it, and so does a config file. */
  packages: string[];
  file?: RegExp;
  /** This package shows that it is used on its own, and not only inside another tool. */
  command?: string;
  /** Where the set-up goes if no config file is found. */
  place: string;
  setUp: string;
  /** Tools that this one has inside it, or that must not weave as well. */
  covers?: string[];
}

const SWC = '"jsc": { "experimental": { "runPluginFirst": true, "plugins": [["weftwork/swc", {}]] } }';

function bundler(name: string, packages: string[], covers: string[] = []): Tool {
  const id = name.toLowerCase();
  const setUp = `import weftwork from "weftwork/${id}";\nplugins: [weftwork()]`;
  return {
    name,
    packages,
    file: new RegExp(`^${id}\\.config\\.`),
    place: `${id}.config.js`,
    setUp,
    covers: [...covers, "Babel", "SWC"],
  };
}

function wrapper(id: string): Pick<Tool, "packages" | "file" | "place" | "setUp"> {
  const setUp = `import { withWeftwork } from "weftwork/${id}";\nexport default withWeftwork(config);`;
  return { packages: [id], file: new RegExp(`^${id}\\.config\\.`), place: `${id}.config.mjs`, setUp };
}

const TOOLS: Tool[] = [
  { name: "Next.js", ...wrapper("next"), covers: ["webpack", "Babel", "SWC"] },
  {
    name: "NestJS",
    packages: ["@nestjs/core"],
    place: ".swcrc, and build with `nest build --builder swc`",
    setUp: SWC,
    covers: ["SWC", "webpack"],
  },
  bundler("Vite", ["vite"], ["Rollup", "Rolldown", "esbuild"]),
  {
    ...bundler("Vite", ["vitest"]),
    name: "Vitest",
    file: /^vitest\.config\./,
    place: "vitest.config.js, or the Vite config that it uses",
    covers: [],
  },
  bundler("Rollup", ["rollup"]),
  bundler("Rolldown", ["rolldown"]),
  { ...bundler("esbuild", ["esbuild"]), place: "the options of build()" },
  bundler("webpack", ["webpack"]),
  bundler("Rspack", ["@rspack/core", "@rspack/cli"]),
  { name: "Jest", ...wrapper("jest") },
  { name: "SWC", packages: ["@swc/core"], command: "@swc/cli", file: /^\.swcrc$/, place: ".swcrc", setUp: SWC },
  {
    name: "Babel",
    packages: ["@babel/core"],
    command: "@babel/cli",
    file: /^(babel\.config\.|\.babelrc)/,
    place: "babel.config.json",
    setUp: '"plugins": ["weftwork/babel"]',
  },
];

const NODE = {
  name: "Node",
  place: "the command that starts your program",
  setUp: "node --import weftwork/register FILE",
};
const TEST_RUNNERS = ["Jest", "Vitest"];

/** Of the working directory. `written` are the new config and aspect. A project that builds with nothing runs on Node. */
export function detectTools(manifest: Manifest, written: string[]): Step[] {
  const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  const names = fs.readdirSync(".").sort();
  const present = TOOLS.flatMap((tool) => {
    const file = names.find((name) => tool.file?.test(name));
    if (!file && !dependencies.some((name) => name === tool.command || tool.packages.includes(name))) return [];
    if (tool.name === "Jest" && manifest.jest)
      return [{ ...tool, place: `${tool.place}, and move "jest" from package.json into it` }];
    return [
      { ...tool, place: file ?? tool.place, setUp: file && isCommonJs(file) ? withRequire(tool.setUp) : tool.setUp },
    ];
  });
  const isCovered = ({ name, command = "" }: Tool): boolean =>
    !dependencies.includes(command) && present.some(({ covers }) => covers?.includes(name));
  const tools: Step[] = present.filter((tool) => !isCovered(tool));
  if (names.includes("turbo.json")) return [...tools, turborepo(written)];
  return tools.every(({ name }) => TEST_RUNNERS.includes(name)) ? [NODE, ...tools] : tools;
}

/** Turborepo's cache sees no file outside a task's own package. */
function turborepo([config = "weftwork.config.json", aspect]: string[]): Step {
  const shared = [config, ...(aspect ? [`${path.posix.dirname(aspect)}/**`] : [])].map((glob) => `"${glob}"`);
  const place = "turbo.json, and add each package's own line as docs/setup.md has it";
  return { name: "Turborepo", place, setUp: `"globalDependencies": [${shared.join(", ")}]` };
}

function isCommonJs(file: string): boolean {
  return /\.c?js$/.test(file) && /\bmodule\.exports\b/.test(fs.readFileSync(file, "utf8"));
}

function withRequire(setUp: string): string {
  return setUp
    .replace(/^import (.*) from (".*");/, "const $1 = require($2);")
    .replace("export default", "module.exports =");
}
