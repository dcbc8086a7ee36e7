// Windows lets no program replace or remove a file that another has open.
import { expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { BANK, printed } from "./bank.js";
import { installed, project } from "./support.js";

const CLI = installed("weftwork/dist/cli.js");
const REMEDY = "Close the program that has it open, or check that neither it nor its folder is read-only.";

/** libuv's flag for sharing a file with no other program. Node passes it on, but has no name for it. */
const EXCLUSIVE = 0x10000000;

const FILES = {
  ...BANK,
  // Keeps a file open until there is one named `release`.
  "hold.cjs": `const fs = require("node:fs");
fs.openSync(process.argv[2], Number(process.argv[3]));
console.log("open");
setInterval(() => fs.existsSync("release") && process.exit(), 10);
`,
  // Watches the real calls, so that a file is released only after Windows has refused to change it.
  "release-on-refusal.cjs": `const fs = require("node:fs");
for (const name of ["renameSync", "unlinkSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    try {
      return real(...args);
    } catch (error) {
      fs.writeFileSync("release", error.code);
      throw error;
    }
  };
}
`,
};
const RELEASING = ["--require", "./release-on-refusal.cjs"];

async function whileOpen(scratch, file, flags, work) {
  const holder = scratch.start(["hold.cjs", file, String(flags)]);
  try {
    await eventually(holder.printed).toBe("open\n");
    return await work();
  } finally {
    if (!scratch.list(".").includes("release")) scratch.write({ release: "" });
    await holder.result;
  }
}

test("a build waits for an output that is open for a moment", async () => {
  const scratch = project({ ...FILES, "dist/main.js": "// old" });
  const build = () => scratch.node([...RELEASING, CLI, "build", "src", "--out-dir", "dist"]);
  succeed(await whileOpen(scratch, "dist\\main.js", 0, build));
  expect(scratch.read("release")).toBe("EPERM");
  expect(succeed(await scratch.node(["dist\\main.js"]))).toBe(printed());
});

test.each([
  ["to read", 0],
  ["to itself", EXCLUSIVE],
])("an output that a program keeps open %s stays as it was, with no file beside it", async (_how, flags) => {
  const scratch = project({ ...FILES, "dist/main.js": "// old" });
  const build = () => scratch.weftwork("build", "src", "--out-dir", "dist");
  const { status, stderr } = await whileOpen(scratch, "dist\\main.js", flags, build);
  expect(stderr.replace("EBUSY", "EPERM")).toBe(`dist/main.js: This cannot be written: EPERM.\n  ${REMEDY}\n`);
  expect(status).toBe(1);
  expect(scratch.read("dist/main.js")).toBe("// old");
  expect(scratch.list("dist").filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

const INDEX = ".weftwork/weftwork.config.json/index/src";

test("compile waits to remove a share that is open for a moment", async () => {
  const scratch = project({ ...FILES, [`${INDEX}/gone.ts.json`]: "{}" });
  const compile = () => scratch.node([...RELEASING, CLI, "compile"]);
  succeed(await whileOpen(scratch, `${INDEX}/gone.ts.json`, EXCLUSIVE, compile));
  expect(scratch.read("release")).toBe("EBUSY");
  expect(scratch.list(INDEX)).not.toContain("gone.ts.json");
});

test("compile names a share that it cannot remove", async () => {
  const scratch = project({ ...FILES, [`${INDEX}/gone.ts.json`]: "{}" });
  const { status, stderr } = await whileOpen(scratch, `${INDEX}/gone.ts.json`, EXCLUSIVE, () =>
    scratch.weftwork("compile"),
  );
  expect(stderr).toBe(`${INDEX}/gone.ts.json: This cannot be removed: EBUSY.\n  ${REMEDY}\n`);
  expect(status).toBe(1);
});

test("compile keeps the share of a file whose name has changed only in letter case", async () => {
  const scratch = project({ ...FILES, [`${INDEX}/MAIN.ts.json`]: "{}" });
  scratch.write({
    "weftwork.config.json": JSON.stringify(BANK["weftwork.config.json"]).replace("* deposit", "* Account+.deposit"),
  });
  succeed(await scratch.weftwork("compile"));
  expect(scratch.list(INDEX)).toEqual(["bank", "main.ts.json"]);
});
