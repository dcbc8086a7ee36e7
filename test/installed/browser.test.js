// A browser has no AsyncLocalStorage. A flow there holds up to its first `await`, and never leaks.
import path from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { expect, test } from "vitest";
import { COMPILERS, QUIET_CHROMIUM, configWith, project, run, succeed } from "../support/project.js";

const CHROMIUM = process.env.CHROMIUM ?? "chromium";

test.each(COMPILERS)("cflow in Chromium, woven by %s", (compiler) => {
  const scratch = project({
    ...configWith([{ before: "execution(query(..)) && cflow(execution(handle(..)))", use: "record" }]),
    "src/aspects.js": "export const record = (jp) => document.body.append(`[${jp.args[0]}]`);",
    "src/main.js": `function query(when) {}
      async function handle() { query("before await"); await null; query("after await"); }
      handle().then(() => document.body.append("done"));
      query("outside");`,
    "index.html": '<!doctype html><body><script src="bundle.js"></script>',
  });
  succeed(scratch.weave(compiler));
  // Bundling for the browser fails on any import of a Node module.
  const { warnings } = esbuild.buildSync({
    absWorkingDir: scratch.folder,
    entryPoints: ["src/main.js"],
    bundle: true,
    platform: "browser",
    outfile: "bundle.js",
  });
  expect(warnings).toEqual([]);

  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const page = pathToFileURL(path.join(scratch.folder, "index.html")).href;
  const dom = succeed(
    run(CHROMIUM, [
      "--headless",
      ...QUIET_CHROMIUM,
      ...asRoot,
      `--user-data-dir=${scratch.folder}/profile`,
      "--dump-dom",
      page,
    ]),
  );
  expect(dom).toContain("</script>[before await]done");
});
