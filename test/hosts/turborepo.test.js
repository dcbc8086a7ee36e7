import { expect, test } from "vitest";
import { succeed } from "../support/project.js";
import { example } from "./support.js";

function checkout() {
  const it = example("turborepo", { ".gitignore": "dist\nnode_modules\n.turbo\n.cache\n" });
  succeed(it.sh("git init --quiet && npm install --offline"));
  return it;
}

test("a second checkout hits Turborepo's cache, and an edited aspect or config misses it", () => {
  const [first, second] = [checkout(), checkout()];
  const build = (it, more = "") => {
    const printed = succeed(it.sh(`turbo run build --cache-dir ${first.folder}/.cache --no-update-notifier ${more}`));
    return [/app:build: cache (\w+)/.exec(printed)[1], succeed(it.sh("node packages/app/dist/main.js"))];
  };
  const output = (it) => ["main.js", "main.js.map"].map((name) => it.read(`packages/app/dist/${name}`));

  expect(build(first)).toEqual(["miss", "execution(open)\n"]);
  expect(build(second)).toEqual(["hit", "execution(open)\n"]);
  // What the cache gave is what a build in this folder gives.
  expect(build(second, "--force")).toEqual(["bypass", "execution(open)\n"]);
  expect(output(second)).toEqual(output(first));

  second.edit("packages/aspects/src/index.ts", "open(..)", "close(..)");
  expect(build(second)).toEqual(["miss", "execution(close)\n"]);
  second.edit("weftwork.config.json", '"@example/aspects"', "");
  expect(build(second)).toEqual(["miss", ""]);
});
