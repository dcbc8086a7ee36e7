// Vue, Svelte and Astro, through the Vite plugin.
import { describe, expect, test } from "vitest";
import { eventually } from "../support/processes.js";
import { succeed } from "../support/project.js";
import { example, openPage, traced } from "./support.js";

const EVERYTHING =
  "execution(* *(..)) || execution(new(..)) || call(* *(..)) || call(new(..)) || get(* *) || set(* *) || local(* *)";
const PLUGINS = `import { svelte } from "@sveltejs/vite-plugin-svelte";
  import vue from "@vitejs/plugin-vue";
  import weftwork from "weftwork/vite";
  export default { plugins: [vue(), svelte(), !process.env.PLAIN && weftwork()] };`;

/** Its advice lists each join point in `globalThis.seen`, with its line. */
function components(pointcut, files, when = "before") {
  const advice = [{ [when]: `(${pointcut}) && !within('src/main.js')`, use: "trace" }];
  return example(
    undefined,
    {
      "package.json": { private: true, type: "module" },
      "vite.config.js": PLUGINS,
      "astro.config.mjs": 'import weftwork from "weftwork/vite";\nexport default { vite: { plugins: [weftwork()] } };',
      "weftwork.config.json": traced("", { aspects: ["weftwork/aspects", { module: "./src/trace.js", advice }] }),
      "src/trace.js": `export function trace(jp) {
        (globalThis.seen ??= []).push(jp + ":" + jp.signature.line);
        ${when === "around" ? "return jp.proceed();" : ""}
      }`,
      "index.html": '<div id="app"></div><script type="module" src="/src/main.js"></script>',
      ...files,
    },
    "more",
  );
}

const VUE = {
  "src/App.vue": `<template>
  <!-- <script>é</script> -->
  <button @click="pay(2)">{{ title }} {{ total }} {{ tryToClose() }}</button>
  <i v-for="n in renderList()">{{ n }}</i>
</template>

<script lang="ts">
export function fee(amount: number): number {
  return amount / 2;
}
</script>

<script setup lang="ts">
import { computed, reactive } from "vue";

const { title = "Bank", tags = ["a"].map((it) => it) } = defineProps<{ title?: string; tags?: string[] }>();
const emit = defineEmits({ paid: (amount: number) => Number.isFinite(amount) });
const model = defineModel<number>({ default: () => Math.abs(1) });
const account = reactive({ balance: 0 });
const total = computed(() => account.balance + model.value + tags.length);

function pay(amount: number) {
  // A comment that ends its line.
  account.balance += amount + fee(amount);
  emit("paid", amount);
}

/** @Authorize */
function close() {
  return "UNGUARDED";
}

function tryToClose() {
  try {
    return close();
  } catch (error) {
    return (error as Error).name;
  }
}

const renderList = () => [7];
defineExpose({ pay });
</script>

<style scoped>
i { color: red }
</style>
`,
  "src/main.js": `import { createApp } from "vue";
    import { configure } from "weftwork/aspects";
    import App from "./App.vue";
    configure({ policies: { default: () => false } });
    createApp(App).mount("#app");`,
};

const SVELTE = {
  "src/App.svelte": `<button onclick={() => pay(2)}>{title} {total} {tryToClose()}</button>
<!-- <script>é</script> -->
{#each $state.snapshot(account.rows) as n}<i>{n}</i>{/each}

<script module lang="ts">
export function fee(amount: number): number {
  return amount / 2;
}
</script>

<script lang="ts" generics="T extends Array<string>">
import { Account } from "./account.svelte.ts";

let { title = "Bank", model = $bindable(1) } = $props();
const account = new Account();
let clicks = $state(0);
const total = $derived(account.shown + Math.abs(model) + $state.snapshot([clicks]).concat().length);
$effect(() => void account.shown.toFixed());
$inspect(clicks).with(() => {});


function pay(amount: number) {
  // A comment that ends its line.
  account.add(amount + fee(amount));
  clicks++;
}

/** @Authorize */
function close() {
  return "UNGUARDED";
}

function tryToClose() {
  try {
    return close();
  } catch (error) {
    return (error as Error).name;
  }
}
</script>
`,
  "src/account.svelte.ts": `export class Account {
    #balance = $state(0) as number;
    rows: number[];
    shown = $derived(Math.round(this.#balance));
    constructor() {
      this.rows = $state([7]);
    }
    add(amount: number) {
      this.#balance += amount;
    }
  }`,
  "src/main.js": `import { mount } from "svelte";
    import { configure } from "weftwork/aspects";
    import App from "./App.svelte";
    configure({ policies: { default: () => false } });
    mount(App, { target: document.querySelector("#app") });`,
};

describe.each([
  ["App.vue", VUE],
  ["App.svelte", SVELTE],
])("%s", (name, files) => {
  const [file, feeLine] = [`src/${name}`, name === "App.vue" ? 8 : 6];
  const shows = (page, text) => eventually(() => page.textContent("#app")).toMatch(text);

  test.each(["before", "around"])(
    "with %s advice on everything, a built page works, and its guard refuses",
    async (when) => {
      const it = components(EVERYTHING, files, when);
      const { stdout, stderr } = it.sh("vite build --sourcemap");
      expect(stdout + stderr).toMatch(/built in/);
      expect(stdout + stderr).not.toContain("woven");
      expect(stderr.includes("execution(Account.new) gets only before advice")).toBe(
        when === "around" && files === SVELTE,
      );
      succeed(it.sh("weftwork verify dist --mode production"));
      const page = await openPage();
      await page.goto(await it.start("vite preview --host 127.0.0.1 --port 0").url());
      await shows(page, /^Bank 2 AuthorizationError\s*7$/);
      await page.click("button");
      await shows(page, /^Bank 5 /);
      expect(await page.evaluate("seen")).toEqual(
        expect.arrayContaining(["execution(pay):22", `execution(fee):${feeLine}`]),
      );
    },
  );

  test("an edit of the script, the markup or the aspect is hot, and stays woven", async () => {
    const it = components("execution(* pay(..))", files);
    const page = await openPage();
    await page.goto(await it.start("vite --host 127.0.0.1 --port 0").url());
    await shows(page, /^Bank 2 Auth/);
    // The server reloads the page if it meets a new dependency.
    await page.waitForLoadState("networkidle");
    await page.evaluate("window.survived = true");
    const click = async () => (await page.click("button"), page.evaluate("seen.at(-1)"));

    it.edit(file, '"Bank"', '"Shop"');
    await shows(page, /^Shop 2 Auth/);
    expect(await click()).toBe("execution(pay):22");
    it.edit(file, "</button>", "!</button>\n");
    await shows(page, /Error!/);
    expect(await click()).toBe("execution(pay):23");
    it.edit("src/trace.js", '":"', '"@"');
    await eventually(click).toBe("execution(pay)@23");
    expect(await page.evaluate("window.survived")).toBe(true);
  });

  test("the commands give true lines, and verify finds a build with no weaver", () => {
    const it = components("execution(* pay(..))", files);
    expect(succeed(it.sh("weftwork check --strict"))).toContain("with advice at 2 places");
    expect(succeed(it.sh('weftwork match "execution(* fee(..))"'))).toContain(`${file}:${feeLine}:17`);
    expect(succeed(it.sh(`weftwork explain ${file}:22`))).toContain("1. before trace");
    expect(succeed(it.sh(`weftwork diff ${file}`))).toContain("WovenJoinPoint");
    succeed(it.sh("weftwork report"));
    expect(it.read("weftwork-report.html")).toContain(file);

    succeed(it.sh("vite build --sourcemap", { PLAIN: "1" }));
    expect(it.sh("weftwork verify dist")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`${file}:22:10: execution(pay)`),
    });

    it.edit(file, "function pay", "/** @Authorize */ let open; function pay");
    const build = it.sh("vite build");
    expect([build.status, build.stderr]).toEqual([1, expect.stringContaining(`${file}:22:5: @Authorize`)]);
    expect(it.sh("weftwork check").stdout).toContain(`${file}:22:5: @Authorize`);
  });

  test("a guard in the markup fails the build", () => {
    const it = components("execution(* pay(..))", files);
    it.edit(file, "pay(2)", "/** @Log @Authorize */ pay(2)");
    const lost = "@Authorize has no effect: a component's markup is not woven.";
    expect(it.sh("vite build")).toMatchObject({ status: 1, stderr: expect.stringContaining(lost) });
    expect(it.sh("weftwork check")).toMatchObject({ status: 1, stdout: expect.stringContaining(lost) });
  });

  test("weaveSource keeps each statement and the markup on their lines, and maps them", () => {
    const it = components(EVERYTHING, files, "around");
    it.write({
      "lines.js": `import fs from "node:fs";
        import { SourceMap } from "node:module";
        import { weaveSource } from "weftwork/transform";
        const source = fs.readFileSync("${file}", "utf8");
        for (const text of [source, "\\ufeff" + source.replaceAll("\\n", "\\r\\n")]) {
          const { code, map } = weaveSource(text, { filename: "${file}" });
          const find = (it, word) => it.split("\\n").flatMap((line, n) => (line.includes(word) ? [[n, line.indexOf(word)]] : []))[0];
          for (const word of ["<button", "amount / 2", '"UNGUARDED"', "(error as"]) {
            const [now, before] = [find(code, word), find(text, word)];
            const { originalLine, originalColumn } = new SourceMap(map).findEntry(...now);
            console.log(word, now[0] === before[0], String([originalLine, originalColumn]) === String(before));
          }
          console.log("length", code.split("\\n").length === text.split("\\n").length);
        }`,
    });
    const printed = succeed(it.sh("node lines.js"));
    expect(printed.match(/true$/gm), printed).toHaveLength(10);
    expect(printed).not.toContain("false");
  });
});

test("a write that Svelte must see is left as it is, with a warning", async () => {
  const it = components("set(* *) || call(* toFixed(..))", {
    "src/main.js": SVELTE["src/main.js"],
    "src/App.svelte": `<script>
        import { writable } from "svelte/store";
        const [account, bank] = [{ balance: 1 }, writable({ balance: 1 })];
        $: shown = account.balance.toFixed(1);
        function pay() {
          account.balance++;
          $bank.balance++;
        }
      </script>
      <button on:click={pay}>{shown} {$bank.balance}</button>`,
  });
  const { stderr } = it.sh("vite build");
  expect(stderr).toContain(
    "src/App.svelte:6:19: set(account.balance) is not woven, because Svelte would no longer update",
  );
  expect(stderr).toContain("src/App.svelte:7:17: set($bank.balance) is not woven");
  const page = await openPage();
  await page.goto(await it.start("vite preview --host 127.0.0.1 --port 0").url());
  await page.click("button");
  await eventually(() => page.textContent("button")).toBe("2.0 2");
  expect(await page.evaluate("seen")).toEqual([
    expect.stringMatching(/toFixed\):4/),
    expect.stringMatching(/toFixed\):4/),
  ]);
});

test("Astro weaves the frontmatter, its exports and the bundled scripts, and each render has its own closures", async () => {
  const it = components(
    "execution(* *(..)) || call(* map(..))",
    {
      "src/pages/[id].astro": `---
import { configure } from "weftwork/aspects";
export const ids = ["a", "é"].map((id) => id.replace("é", "b"));
export async function getStaticPaths() {
  return ids.map((id) => ({ params: { id } }));
}
configure({ policies: { default: () => false } });
const { id } = Astro.params;
const greet = (word: string) => word + id;
/** @Authorize */
function close() {}
let closed = "UNGUARDED";
try { close(); } catch (error) { closed = error.name; }
---
<p>{greet("to ")} {closed} {[...new Set(globalThis.seen)].join()}</p>
<!-- <script>function no() {}</script> -->
<pre>{\`<script>function no() {}</script>\`}</pre>
<script>
  function start(): void {}
  start();
</script>
<script is:inline>function inline() {}</script>
<script type="application/json">{ "function": 1 }</script>
`,
    },
    "around",
  );
  const { stdout, stderr } = it.sh("astro build");
  expect(stdout + stderr).toContain(
    "astro:22:28: execution(inline) is not woven, because this script goes into the page",
  );
  expect(it.read("dist/a/index.html")).toContain(
    "<p>to a AuthorizationError call(map):3,execution(getStaticPaths):4,call(ids.map):5,",
  );
  expect(it.read("dist/b/index.html")).toMatch(
    /<p>to b .*execution\(greet\):9<.*&lt;script&gt;function no\(\) \{\}&lt;/s,
  );
  const page = await openPage();
  await page.goto(`${await it.start("astro preview --host 127.0.0.1 --port 0").url()}/a/`);
  await eventually(() => page.evaluate("globalThis.seen")).toEqual(["execution(start):19"]);
});

test("esbuild, which cannot show it a component, says so", () => {
  const it = components("execution(* pay(..))", {
    ...SVELTE,
    "build.js": `import { build } from "esbuild";
      import weftwork from "weftwork/esbuild";
      const svelte = { name: "svelte", setup: (it) => it.onLoad({ filter: /\\.svelte$/ }, () => ({ contents: "export default 1" })) };
      await build({ entryPoints: ["src/main.js"], bundle: true, outdir: "dist", plugins: [weftwork(), svelte] });`,
  });
  expect(it.sh("node build.js")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/src\/App\.svelte:29:10: .* is not woven/),
  });
});

test("webpack weaves a component before vue-loader takes it apart", async () => {
  const it = components("execution(* pay(..))", {
    ...VUE,
    "src/App.vue": VUE["src/App.vue"].replace(/<style[^]*/, ""),
    "index.html": '<div id="app"></div><script src="dist/main.js"></script>',
    "build.js": `import { VueLoaderPlugin } from "vue-loader";
      import webpack from "webpack";
      import weftwork from "weftwork/webpack";
      const rules = [{ test: /\\.vue$/, loader: "vue-loader" }, { test: /\\.ts$/, loader: "esbuild-loader", options: { loader: "ts" } }];
      webpack({ mode: "development", entry: "./src/main.js", module: { rules }, plugins: [weftwork(), new VueLoaderPlugin()] },
        (error, stats) => console.log(error ?? stats.toString("errors-warnings")));`,
  });
  expect(it.sh("node build.js")).toEqual({ status: 0, stdout: "webpack compiled successfully\n", stderr: "" });
  const page = await openPage();
  await page.goto(`file://${it.folder}/index.html`);
  await page.click("button");
  expect(await page.textContent("button")).toBe("Bank 5 AuthorizationError");
  expect(await page.evaluate("seen")).toEqual(["execution(pay):22"]);
});
