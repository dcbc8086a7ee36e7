// The usual project, which annotates a few of its files: whole cold processes, beside the same build with no plugin.
import fs from "node:fs";
import path from "node:path";
import { cli, lowestOf, peer, printTable, scratch } from "./harness.mjs";

const FILES = 1000;
const PER_AREA = 50;
const CONFIG = { include: ["src/**"], aspects: ["weftwork/aspects"] };

/** Three files in a hundred. @param {number} n */
const isAnnotated = (n) => (n * 37) % 100 < 3;
const ANNOTATED = Array.from({ length: FILES }, (_, n) => n).filter(isAnnotated).length;

/** @param {number} n @param {boolean} isSubclass */
function serviceText(n, isSubclass) {
  const base = isSubclass ? `import { Service${n - 1} } from "./service${n - 1}";\n` : "";
  return `import { clamp } from "../numbers";
${base}
export interface Order${n} {
  id: string;
  customer: string;
  state: "open" | "paid" | "sent";
  prices: number[];
}

const NEXT_STATE = { open: "paid", paid: "sent", sent: "sent" } as const;

function describe({ id, customer, prices }: Order${n}): string {
  const lines = prices.map((price, index) => \`\${index + 1}. \${(price / 100).toFixed(2)}\`);
  return [\`Order \${id} of \${customer}\`, ...lines].join("\\n");
}

/** Keeps the orders of one shop. */
export class Service${n}${isSubclass ? ` extends Service${n - 1}` : ""} {
  private readonly orders${n} = new Map<string, Order${n}>();

  /**
   * Stores an order.
   * @param order The order, which must have an id.
   */
  add${n}(order: Order${n}): void {
    if (!order.id) throw new TypeError("An order of shop ${n} has no id.");
    this.orders${n}.set(order.id, order);
  }

  /** Moves an order on, once the ledger has agreed. */
  async advance${n}(id: string, ledger: { confirm(text: string): Promise<boolean> }): Promise<Order${n} | undefined> {
    const order = this.orders${n}.get(id);
    if (!order) return undefined;
    for (let attempt = 1; attempt <= 3; attempt++) {
      try {
        if (!(await ledger.confirm(describe(order)))) break;
        const moved = { ...order, state: NEXT_STATE[order.state] };
        this.orders${n}.set(id, moved);
        return moved;
      } catch (error) {
        if (attempt === 3) throw new Error(\`The ledger did not answer for \${id}.\`, { cause: error });
      }
    }
    return order;
  }

  /**
   * Counts the orders of each customer.
   * @param state Leaves out the orders in other states.
   */
  byCustomer${n}(state?: Order${n}["state"]): [customer: string, count: number][] {
    const counts = new Map<string, number>();
    for (const order of this.orders${n}.values()) {
      if (state !== undefined && order.state !== state) continue;
      counts.set(order.customer, (counts.get(order.customer) ?? 0) + 1);
    }
    return [...counts].sort(([a, first], [b, second]) => second - first || a.localeCompare(b));
  }

  /** ${isAnnotated(n) ? "@Log @Timed" : "@returns The sum of its prices."} */
  total(id: string): number {
    const prices = this.orders${n}.get(id)?.prices ?? [];
    return clamp(prices.reduce((sum, price) => sum + price, ${n}));
  }
}
`;
}

/**
 * In folders of 50, each with an index and a test. Two classes in five may extend the one before them.
 * @param {boolean} hasSubclasses
 */
function usualProject(hasSubclasses) {
  const areas = Array.from({ length: FILES / PER_AREA }, (_, area) => area);
  /** @type {Record<string, string | object>} */
  const files = {
    "weftwork.config.json": CONFIG,
    "tsconfig.json": { compilerOptions: { target: "es2022" } },
    "build.mjs": fs.readFileSync(path.join(import.meta.dirname, "cold-build.mjs"), "utf8"),
    "all.ts": areas.map((area) => `export * from "./src/area${area}/index";\n`).join(""),
    "src/numbers.ts": "export const clamp = (value: number): number => Math.max(0, value);\n",
  };
  for (const area of areas) {
    const numbers = Array.from({ length: PER_AREA }, (_, n) => area * PER_AREA + n);
    for (const n of numbers)
      files[`src/area${area}/service${n}.ts`] = serviceText(n, hasSubclasses && [1, 3].includes(n % 5));
    files[`src/area${area}/index.ts`] = numbers.map((n) => `export { Service${n} } from "./service${n}";\n`).join("");
    files[`test/area${area}.test.ts`] = `import * as services from "../src/area${area}/index";
test("each service adds up", () => {
  const logged = jest.spyOn(console, "info").mockImplementation(() => {});
  for (const Service of Object.values(services)) expect(new Service().total("none")).toBeGreaterThanOrEqual(0);
  expect(logged.mock.calls.length > 0).toBe(Boolean(process.env.WOVEN));
});
`;
  }
  const project = scratch(files);
  for (const name of ["vite", "esbuild", "jest", "@swc"])
    fs.symlinkSync(peer(name), path.join(project.folder, "node_modules", name), "junction");
  return project;
}

/** @param {() => void} work */
function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** @returns {import("./harness.mjs").Row[]} */
function bundlerRows() {
  const project = usualProject(true);
  /** @param {string} host @param {string} plugin */
  const build = (host, plugin) => () =>
    timed(() => {
      const woven = Number(project.node("build.mjs", host, plugin));
      if (woven < (plugin ? ANNOTATED : 0)) throw new Error(`${host} wove only ${woven} places.`);
    });
  return ["vite", "esbuild"].map((host) => {
    const [plain, woven] = lowestOf([build(host, ""), build(host, `weftwork/${host}`)], 10);
    return [host, plain, woven, 1.3];
  });
}

/** @returns {import("./harness.mjs").Row} */
function jestRow() {
  const project = usualProject(false);
  const config = JSON.stringify({ cacheDirectory: "<rootDir>/.jest", transform: { "\\.ts$": "@swc/jest" } });
  project.write({
    "package.json": {},
    "plain.config.js": `module.exports = ${config};`,
    "woven.config.js": `process.env.WOVEN = "yes";\nmodule.exports = require("weftwork/jest").withWeftwork(${config});`,
  });
  /** @param {string} name */
  const run = (name) => () => {
    for (const cache of [".jest", ".swc"])
      fs.rmSync(path.join(project.folder, cache), { recursive: true, force: true });
    return timed(() => project.node("node_modules/jest/bin/jest.js", "--silent", "--config", `${name}.config.js`));
  };
  const [plain, woven] = lowestOf([run("plain"), run("woven")]);
  return ["Jest with @swc/jest, with no cache and no subclasses", plain, woven, 1.5];
}

/** Each class extends a guarded one, which it imports from a barrel that passes on every file. @param {number} count */
function barrelProject(count) {
  const names = Array.from({ length: count }, (_, n) => `Model${n}`);
  /** @param {string} name */
  const subclass = (name) =>
    `import { Base } from "./index.js";\nexport class ${name} extends Base {\n  show() {}\n}\n`;
  return scratch({
    "weftwork.config.json": CONFIG,
    "src/Base.ts": "export class Base {\n  /** @Authorize */\n  remove() {}\n}\n",
    "src/index.ts": [...names, "Base"].map((name) => `export * from "./${name}.js";\n`).join(""),
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, subclass(name)])),
  });
}

/** @returns {import("./harness.mjs").Row} */
function barrelRow() {
  const builds = [barrelProject(750), barrelProject(3000)].map((project) => () => {
    fs.rmSync(path.join(project.folder, "dist"), { recursive: true, force: true });
    return timed(() => project.node(cli, "build", "src", "--out-dir", "dist"));
  });
  const [small, large] = lowestOf(builds, 3);
  return ["`weftwork build` of 3,000 files behind a barrel, beside 750", small, large, 4.5];
}

export function benchUsual() {
  printTable("1,000 files, beside the same build with no plugin", "ms", [...bundlerRows(), jestRow(), barrelRow()]);
}
