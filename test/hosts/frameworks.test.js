// Servers and pages: Vite in Chromium, Next.js and NestJS.
import { describe, expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { EDITS, WOVEN, example, openPage } from "./support.js";

const LOOPBACK = "--host 127.0.0.1 --port 0";

describe("Vite", () => {
  test("a page runs woven code, and takes an edit of a base class or an aspect without reloading", async () => {
    const it = example("pipelines");
    const page = await openPage();
    await page.goto(await it.start(`vite ${LOOPBACK}`).url());
    await eventually(() => page.textContent("output")).toBe(WOVEN);
    for (const { edit, prints } of EDITS) {
      it.edit(...edit);
      await eventually(() => page.textContent("output")).toBe(prints);
      // Any file may depend on the config, so its edit reloads the page.
      if (edit[0] === "weftwork.config.json") await page.evaluate("window.survived = true");
    }
    expect(await page.evaluate("window.survived")).toBe(true);
  });

  test("a built page runs woven code in a worker, and a file asked for as text stays text", async () => {
    const it = example("pipelines", {
      "worker.js": 'import { runDay } from "./src/day.ts"; postMessage(runDay());',
      "page.js": `import text from "./src/bank.ts?raw";
        new Worker(new URL("./worker.js", import.meta.url), { type: "module" }).onmessage = ({ data }) =>
          (document.querySelector("output").textContent = JSON.stringify([data, text]));`,
    });
    succeed(it.sh("vite build"));
    const page = await openPage();
    await page.goto(await it.start(`vite preview ${LOOPBACK}`).url());
    await eventually(() => page.textContent("output")).toBe(JSON.stringify([WOVEN, it.read("src/bank.ts")]));
  });
});

describe.each(["--turbopack", "--webpack"])("Next.js %s", (bundler) => {
  const serve = (it, command) => it.start(`next ${command} --hostname 127.0.0.1 --port 0`);
  const served = async (url) => /<p>(.*?)<\/p><button>(.*?)</.exec(await (await fetch(url)).text())?.slice(1);
  const both = (greeting) => [`SERVER: ${greeting.replace("#", 0)}`, `CLIENT: ${greeting.replace("#", 1)}`];

  test("weaves server and client components and actions, and no cache hides an edit", async () => {
    const it = example("next");
    succeed(it.sh(`next build ${bundler}`));
    const server = serve(it, "start");
    const page = await openPage();
    await page.goto(await server.url());
    expect(await page.textContent("p")).toBe("SERVER: HELLO [visitor 0]");
    // A click does nothing until the page is hydrated.
    await eventually(async () => (await page.click("button"), page.textContent("button"))).not.toContain("visitor 1]");
    expect(await page.textContent("button")).toMatch(/^CLIENT: HELLO \[visitor \d+\]$/);
    await eventually(() => page.textContent("output")).toBe("THANK YOU AND YOU");
    await server.stop();

    it.edit("lib/model.ts", " extends Model", "");
    const { stdout, stderr } = it.sh(`next build ${bundler}`);
    expect(stdout + stderr).toContain('"quote" matches nothing');
    expect(await served(await serve(it, "start").url())).toEqual(both("HELLO visitor #"));
  });

  test("the dev server follows the config, a base class and an aspect", async () => {
    const it = example("next");
    const url = await serve(it, `dev ${bundler}`).url();
    await eventually(() => served(url)).toEqual(both("HELLO [visitor #]"));
    it.edit("weftwork.config.json", '"use": "quote"', '"use": "shout"');
    await eventually(() => served(url)).toEqual(both("HELLO VISITOR #"));
    it.edit("lib/model.ts", " extends Model", "");
    await eventually(() => served(url)).toEqual(both("HELLO visitor #"));
    it.edit("aspects/text.ts", ".toUpperCase()", ' + "!"');
    await eventually(() => served(url)).toEqual(["server!: hello! visitor 0", "client!: hello! visitor 1"]);
  });
});

test.each([
  ["its default builder", "nest build && node dist/main.js", {}],
  ["its SWC builder", "nest build --builder swc && node dist/main.js", {}],
  ["weftwork/register and Babel", "node --import weftwork/register src/main.ts", {}],
  ["weftwork/register and SWC", "node --import weftwork/register src/main.ts", { WEFTWORK_COMPILER: "swc" }],
])("NestJS keeps its guards, pipes and injection, with %s", async (_, command, env) => {
  const server = example("nest").start(command, { ...env, PORT: "0" });
  const url = await server.url();
  expect(server.output()).toContain("execution(AccountsService.new)\nexecution(AccountsController.new)\n");
  server.clear();

  const get = (id, role) => fetch(`${url}/accounts/${id}`, { headers: { role } });
  expect([(await get(7, "guest")).status, (await get("seven", "staff")).status]).toEqual([403, 400]);
  expect(await (await get(7, "staff")).json()).toEqual({ balance: "107 EUR" });
  await eventually(server.output).toBe(
    'execution(AccountsService.balance)\nexecution(AccountsService.lookUp)\nGET :id [7] -> {"balance":"107 EUR"}\n',
  );
});
