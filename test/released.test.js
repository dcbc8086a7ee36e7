// Packages are published woven, so what an earlier release wove must run on this runtime.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { project, root, succeed } from "./support/project.js";

const folder = path.join(root, "fixtures/_released");

test.each(fs.readdirSync(folder))("%s", (name) => {
  const parts = fs.readFileSync(path.join(folder, name), "utf8").split(/^==> /m).slice(1);
  const files = Object.fromEntries(parts.map((part) => /^(.*)\n([^]*)/.exec(part).slice(1)));
  const it = project(files, { link: ["reflect-metadata"] });
  expect(succeed(it.node("src/main.js"))).toBe(files["expected.txt"]);
});
