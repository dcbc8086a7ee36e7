import path from "node:path";
import { expect, test } from "vitest";
import { COMPILERS, project, root, succeed } from "./support/project.js";

const EXPECTED = `The customer deposits 100
  [audit] customer changed savings's balance from 0 to 100
  [timing] execution(Bank.deposit) took N ms
The customer transfers 30
  [audit] customer changed savings's balance from 100 to 70
  [audit] customer changed rent's balance from 0 to 30
  [timing] execution(Bank.transfer) took N ms
The customer writes off an account
  refused: writeOff needs a manager
The manager writes off an account
  [audit] manager changed rent's balance from 30 to 0
  [timing] execution(Bank.writeOff) took N ms
`;
const withoutTimes = (text) => text.replace(/\d+\.\d ms/g, "N ms");

test.each(COMPILERS)("the bank example runs, and builds, with %s", (compiler) => {
  const bank = project({}, { copy: path.join(root, "examples/bank") });
  expect(withoutTimes(succeed(bank.weftwork("run", "--compiler", compiler, "src/main.ts")))).toBe(EXPECTED);
  succeed(bank.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
  expect(withoutTimes(succeed(bank.node("dist/main.js")))).toBe(EXPECTED);
  expect(succeed(bank.weftwork("verify", "dist"))).toContain("7 places woven, 0 not.");
});

test.each([[[]], [["--sourceMap"]]])(
  "the bank example, built by plain tsc with %j, fails verify and does not start",
  (more) => {
    const bank = project({}, { copy: path.join(root, "examples/bank"), link: ["@types/node"] });
    const options = ["--outDir", "dist", "--module", "nodenext", "--target", "es2022", "--skipLibCheck", ...more];
    succeed(bank.node(path.join(root, "node_modules/typescript/bin/tsc"), "src/main.ts", ...options));
    const { status, stdout } = bank.weftwork("verify", "dist");
    expect([status, stdout]).toEqual([1, expect.stringContaining("0 places woven, 7 not.")]);
    expect(stdout).toContain(
      "src/services/bank.ts:18:3: execution(Bank.writeOff) is in dist/services/bank.js without its advice: checkRole, start, stop.",
    );
    expect(bank.node("dist/main.js")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("was not woven"),
    });
  },
);
