// `weftwork report`, in Chromium.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { succeed } from "../support/project.js";
import { example, openPage } from "./support.js";

const MARKUP = "</td></table><img src=x><script>document.title = 'ran'</script>&amp;";

test("the page maps files to aspects, marks advised lines, and keeps source as text", async () => {
  const odd = `export const object = { /** @Audited */ ${JSON.stringify(MARKUP)}() {} };\n// ${MARKUP}`;
  const it = example("bank", { "src/services/<b>&odd.ts": odd });
  succeed(it.sh("weftwork report"));
  const page = await openPage();
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(path.join(it.folder, "weftwork-report.html")).href);

  const rows = await page.$$eval(".map tr", (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  expect(rows).toEqual([
    ["Advised join points", "src/aspects/audit.js", "src/aspects/security.js", "src/aspects/timing.js"],
    ["src/services/<b>&odd.ts", "", "", "1"],
    ["src/services/bank.ts", "4", "1", "3"],
  ]);
  await page.click(".map tr:last-child td:nth-of-type(2) a");
  expect(await page.textContent(":target td")).toBe("  writeOff(account: Account): void {");
  expect(await page.locator(":target + .note .chip").allTextContents()).toEqual([
    "before checkRole",
    "before start",
    "after stop",
  ]);
  expect(await page.locator("#f1 .advised th").allTextContents()).toEqual(["6", "7", "10", "13", "14", "18", "19"]);

  expect(await page.locator("#f0 tr:not(.note) td").allTextContents()).toEqual(odd.split("\n"));
  expect([await page.title(), await page.locator("script, img").count(), requests.length]).toEqual([
    "Weftwork report",
    0,
    1,
  ]);
});
