// The config's "runtime". `test/hosts/packages.test.js` runs the packed package itself.
import { describe, expect, test } from "vitest";
import { COMPILERS, project, root, succeed } from "../support/project.js";

function withRuntime(config) {
  const scratch = project({
    "weftwork.config.json": config,
    "src/main.js": `import { assertWoven } from "weftwork-runtime";
      import { Authorize as Guard, configure } from "weftwork-runtime/aspects";
      assertWoven();
      configure({ policies: { default: () => false } });
      class Bank { @Guard() close() {} }
      try { new Bank().close(); } catch ({ name }) { console.log(name); }`,
  });
  scratch.link("node_modules/weftwork-runtime", root);
  return scratch;
}

describe.each(COMPILERS)("%s", (compiler) => {
  test.each(["weftwork/aspects", "weftwork-runtime/aspects"])(
    "with %s in the config, woven code imports only the small package",
    (name) => {
      const scratch = withRuntime({ runtime: "weftwork-runtime", aspects: [name] });
      succeed(scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
      expect(scratch.read("dist/main.js")).not.toMatch(/from "weftwork["/]/);
      expect(scratch.node("dist/main.js")).toEqual({ status: 0, stdout: "AuthorizationError\n", stderr: "" });

      succeed(scratch.weave(compiler));
      const once = scratch.read("src/main.js");
      expect(once).toContain('from "weftwork-runtime/runtime"');
      succeed(scratch.weave(compiler));
      expect(scratch.read("src/main.js").match(/WovenJoinPoint/g)).toEqual(once.match(/WovenJoinPoint/g));
    },
  );
});

test("another name is refused, and check finds a config that lacks the key", () => {
  expect(withRuntime({ runtime: "weftwork/runtime" }).weftwork("check")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/weftwork.config.json:2:\d+: "weftwork\/runtime" is no choice for "runtime"/),
  });
  expect(succeed(withRuntime({ aspects: ["weftwork/aspects"] }).weftwork("check"))).toContain(
    'Add "runtime": "weftwork-runtime"',
  );
});
