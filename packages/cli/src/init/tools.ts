// The tools that `weftwork init` knows, and the set-up that each needs.
import fs from "node:fs";

export interface Tool {
  name: string;
  /** Any of these in package.json shows it, and so does a config file. */
  packages: string[];
  file?: RegExp;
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
  { name: "SWC", packages: ["@swc/cli", "@swc/core"], file: /^\.swcrc$/, place: ".swcrc", setUp: SWC },
  {
    name: "Babel",
    packages: ["@babel/cli", "@babel/core"],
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

/** Of the working directory. A project that builds with nothing runs on Node. */
export function detectTools(dependencies: string[]): Pick<Tool, "name" | "place" | "setUp">[] {
  const names = fs.readdirSync(".").sort();
  const present = TOOLS.flatMap((tool) => {
    const file = names.find((name) => tool.file?.test(name));
    return file || tool.packages.some((name) => dependencies.includes(name))
      ? [{ ...tool, place: file ?? tool.place }]
      : [];
  });
  const tools = present.filter(({ name }) => !present.some(({ covers }) => covers?.includes(name)));
  return tools.every(({ name }) => TEST_RUNNERS.includes(name)) ? [NODE, ...tools] : tools;
}
