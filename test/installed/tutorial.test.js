// Follows docs/tutorial.md from an empty folder: it writes each file, runs each command, and compares what that prints.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { NO_NPM_SETTINGS } from "../support/npm.js";
import { root, run, succeed, writeFiles } from "../support/project.js";

test("the tutorial", () => {
  const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-tutorial-")));
  onTestFinished(() => fs.rmSync(parent, { recursive: true, force: true }));
  const folder = path.join(parent, "bank");
  fs.mkdirSync(folder);
  const env = { ...NO_NPM_SETTINGS };
  const tarball = succeed(run("npm", ["pack", "--ignore-scripts", "--pack-destination", parent], { cwd: root, env }));
  env.WEFTWORK = path.join(parent, tarball.trim().split("\n").at(-1));

  const page = fs.readFileSync(path.join(root, "docs/tutorial.md"), "utf8");
  const timeless = (text) => text.replace(/took \d+ ms/g, "took no time");
  const compared = [];
  let printed = "";
  for (const [, language, text] of page.matchAll(/^```(\w+)\n([^]*?)^```/gm)) {
    if (language === "sh") {
      const results = text
        .trim()
        .split("\n")
        .map((line) => [line, run(line, [], { cwd: folder, env, shell: true })]);
      for (const [line, { stderr }] of results.filter(([line]) => !line.startsWith("npm ")))
        expect(stderr, line).toBe("");
      printed = results.map(([, result]) => succeed(result)).at(-1);
    } else if (language === "text") {
      expect(timeless(printed)).toBe(timeless(text));
      compared.push(text);
    } else {
      writeFiles(folder, { [/^\/\/ (\S+)/.exec(text)[1]]: text });
    }
  }
  expect(compared).toHaveLength(3);
  expect(timeless(printed)).toBe(timeless(compared.at(-1)));
});
