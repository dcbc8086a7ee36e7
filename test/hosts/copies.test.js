// Hosts that take no plugin of Weftwork's, and build a woven copy of the sources instead.
import { expect, test } from "vitest";
import { eventually, start } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { BANK, BANK_PRINTS, example, openPage } from "./support.js";

/** The command that a message gives. */
const recipeIn = (message) => /Weave a copy with `(.*?)`/.exec(message)[1];

test("Angular: check says that it does not weave, and the copy does", async () => {
  const angular = (folder) => ({
    "angular.json": {
      version: 1,
      cli: { cache: { enabled: false } },
      projects: {
        app: {
          projectType: "application",
          root: "",
          architect: {
            build: {
              builder: "@angular/build:application",
              options: {
                browser: `${folder}/main.ts`,
                index: "src/index.html",
                tsConfig: "tsconfig.app.json",
                outputPath: "dist",
              },
            },
          },
        },
      },
    },
    "tsconfig.app.json": {
      compilerOptions: {
        strict: true,
        target: "es2022",
        module: "preserve",
        experimentalDecorators: true,
        skipLibCheck: true,
        types: [],
      },
      angularCompilerOptions: { strictTemplates: true },
      files: [`${folder}/main.ts`],
    },
  });
  const it = example(
    undefined,
    {
      ...BANK,
      ...angular("src"),
      "src/index.html": "<body><app-root></app-root></body>",
      "src/app.html": "{{ deposit(account.deposit(size())) }} {{ closed() }}",
      "src/main.ts": `import { Component, input, provideZonelessChangeDetection } from "@angular/core";
        import { bootstrapApplication } from "@angular/platform-browser";
        import { configure } from "weftwork/aspects";
        import { Account } from "./bank";

        @Component({ selector: "app-root", templateUrl: "./app.html" })
        export class App {
          size = input(5);
          account = new Account();
          deposit(amount: number): boolean { return amount > 0; }
          closed(): string {
            try { return this.account.close(); } catch (error) { return (error as Error).name; }
          }
        }
        configure({ policies: { default: () => false } });
        bootstrapApplication(App, { providers: [provideZonelessChangeDetection()] });`,
      "serve.js": `import fs from "node:fs";
        import http from "node:http";
        const server = http.createServer(({ url }, response) => {
          const file = url === "/" ? "index.html" : "main.js";
          response.setHeader("content-type", url === "/" ? "text/html" : "text/javascript").end(fs.readFileSync("dist/browser/" + file));
        });
        server.listen(0, "127.0.0.1", () => console.log("http://127.0.0.1:" + server.address().port));`,
    },
    "limits",
  );
  const { status, stdout } = it.sh("weftwork check --strict");
  expect([status, stdout]).toEqual([1, expect.stringMatching(/angular\.json:\d+: Angular's builder takes no plugin/)]);
  it.write(angular("woven"));
  succeed(it.sh(`${recipeIn(stdout)} && ng build && weftwork check --strict && weftwork verify dist`));

  const [page, logged] = [await openPage(), new Set()];
  page.on("console", (message) => logged.add(message.text()));
  await page.goto(await start("node", ["serve.js"], { cwd: it.folder }).url());
  await eventually(() => page.textContent("app-root")).toBe("true AuthorizationError");
  expect([...logged]).toEqual(
    expect.arrayContaining(["before execution(Account.deposit)", "before execution(App.deposit)"]),
  );
});

test("@swc/core 1.15: check says that it cannot load the plugin, and the copy builds", () => {
  const jsc = { parser: { syntax: "typescript" }, target: "es2022" };
  const experimental = { runPluginFirst: true, plugins: [["weftwork/swc", {}]] };
  const it = example(undefined, { ...BANK, ".swcrc": { jsc: { ...jsc, experimental } } }, "limits");
  expect(it.sh("swc src -d dist").status).toBe(1);
  const { status, stdout } = it.sh("weftwork check");
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/\.swcrc:\d+: @swc\/core 1\.15\.\d+ cannot load this plugin/),
  ]);
  it.write({ ".swcrc": { jsc } });
  succeed(it.sh(`${recipeIn(stdout)} && swc woven -d dist --strip-leading-paths`));
  expect(succeed(it.sh("node dist/main.js"))).toBe(BANK_PRINTS);
});
