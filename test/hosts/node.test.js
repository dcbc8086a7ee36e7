// `node --import weftwork/register`
import { describe, expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { COMPILERS, succeed } from "../support/project.js";
import { EDITS, WOVEN, example } from "./support.js";

describe.each([
  ["current", process.versions.node.split(".")[0]],
  ["other", "24"],
])("%s versions", (versions, major) => {
  describe.each(COMPILERS)("%s", (WEFTWORK_COMPILER) => {
    test.each(["module", "commonjs"])("weaves a package of type %s", (type) => {
      const it = example("pipelines", {}, versions);
      it.edit("package.json", '"module"', `"${type}"`);
      expect(succeed(it.sh("node --version"))).toContain(`v${major}.`);
      expect(it.sh(it.script("node"), { WEFTWORK_COMPILER })).toEqual({ status: 0, stdout: `${WOVEN}\n`, stderr: "" });
    });

    test("node --watch follows the config, a base class that is only a type, and an aspect", async () => {
      const it = example("pipelines", {}, versions);
      it.edit("src/bank.ts", "import { Entity }", "import type { Entity }");
      it.edit("src/bank.ts", "extends Entity", "implements Entity");
      const watcher = it.start(it.script("node").replace("node", "node --watch"), { WEFTWORK_COMPILER });
      await eventually(watcher.output).toContain(`${WOVEN}\nCompleted`);
      for (const { edit, prints } of EDITS) {
        it.edit(...edit);
        // An edit may leave some advice with nothing to match.
        await eventually(() => watcher.output().replace(/^warning: .* matches nothing.*\n.*\n/gm, "")).toContain(
          `${prints}\nCompleted`,
        );
      }
    });
  });
});

test("a wrong compiler is refused", () => {
  const it = example("pipelines");
  expect(it.sh(it.script("node"), { WEFTWORK_COMPILER: "tsc" })).toEqual({
    status: 1,
    stdout: "",
    stderr: 'WEFTWORK_COMPILER: "tsc" is not a choice.\n  Set it to babel or swc.\n',
  });
});
