// Woven code in a browser.
import path from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { expect, test } from "vitest";
import { COMPILERS, QUIET_CHROMIUM, configWith, project, run, succeed } from "../support/project.js";

const CHROMIUM = process.env.CHROMIUM ?? "chromium";
const PAGE = '<!doctype html><body><script src="bundle.js"></script>';

/** Weaves, bundles, and gives the page once Chromium has run it. */
function load(scratch, compiler) {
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
  return succeed(
    run(CHROMIUM, [
      "--headless",
      ...QUIET_CHROMIUM,
      ...asRoot,
      `--user-data-dir=${scratch.folder}/profile`,
      "--dump-dom",
      page,
    ]),
  );
}

// A browser has no AsyncLocalStorage. A flow there holds up to its first `await`, and never leaks.
test.each(COMPILERS)("cflow in Chromium, woven by %s", (compiler) => {
  const scratch = project({
    ...configWith([{ before: "execution(query(..)) && cflow(execution(handle(..)))", use: "record" }]),
    "src/aspects.js": "export const record = (jp) => document.body.append(`[${jp.args[0]}]`);",
    "src/main.js": `function query(when) {}
      async function handle() { query("before await"); await null; query("after await"); }
      handle().then(() => document.body.append("done"));
      query("outside");`,
    "index.html": PAGE,
  });
  expect(load(scratch, compiler)).toContain("</script>[before await]done");
});

test.each(COMPILERS)("the ready-made aspects in Chromium, woven by %s, bring only what is used", (compiler) => {
  const scratch = project({
    "weftwork.config.json": { aspects: ["weftwork/aspects"] },
    "src/main.js": `import { configure } from "weftwork/aspects";
      configure({ logger: { info: ({ args }) => args && document.body.append(JSON.stringify(args)) } });
      /** @Log @Cached */
      function check(password) { document.body.append("ran"); }
      check("a"); check("a");`,
    "index.html": PAGE,
  });
  expect(load(scratch, compiler)).toContain('</script>{"password":"[redacted]"}ran{"password":"[redacted]"}<');
  expect(scratch.read("bundle.js").match(/ExponentialBackoff|opentelemetry|Standard Schema|Redis/g)).toBe(null);
});
