// The same advice in other libraries, each in the nearest form that it has.
import { createRequire } from "node:module";
import { METHODS, program, see } from "./call-program.mjs";
import { peer } from "./harness.mjs";

/**
 * @param {string[]} names
 * @param {string} setUp Has each package as `peers[n]`.
 */
function using(names, setUp) {
  const loads = names.map((name) => `createRequire(${JSON.stringify(`${peer(name)}/`)})(${JSON.stringify(name)})`);
  return program({ head: `import { createRequire } from "node:module";\nconst peers = [${loads}];`, setUp });
}

/** @param {string} decorator */
const decorateEach = (decorator) => `for (const name of methods) {
  const descriptor = Object.getOwnPropertyDescriptor(Subject.prototype, name);
  Object.defineProperty(Subject.prototype, name, ${decorator}(Subject.prototype, name, descriptor) ?? descriptor);
}`;

/** @param {string} hook @param {string} advice */
const toAop = (hook, advice) =>
  using(
    ["to-aop"],
    `const [{ aop, createHook, hookName }] = peers; aop(Subject, createHook(hookName.${hook}, /^m\\d$/, ${advice}));`,
  );

/** @param {...[string, string]} advice */
const tsAspect = (...advice) =>
  using(
    ["ts-aspect"],
    `const [{ Advice, addAspectToPointcut }] = peers; made = new Subject();
    ${advice.map(([when, body]) => `addAspectToPointcut(made, "^m[0-9]$", Advice.${when}, { execute(context) { ${body} } });`).join("\n")}`,
  );

/** @param {string} kind @param {string} method */
const aspectJs = (kind, method) =>
  using(
    ["@aspectjs/common", "@aspectjs/core"],
    `const [{ AnnotationFactory }, { Aspect, ${kind}, getWeaver, on }] = peers;
    const Seen = new AnnotationFactory("bench").create("Seen");
    class Seeing { ${method} }
    ${kind}(on.methods.withAnnotations(Seen))(Seeing.prototype, "advise", Object.getOwnPropertyDescriptor(Seeing.prototype, "advise"));
    getWeaver().enable(new (Aspect()(Seeing) ?? Seeing)());
    ${decorateEach("Seen()")}`,
  );

/** It rewrites the source, and reports through a diagnostics channel. */
function codeTransformer() {
  const name = "@apm-js-collab/code-transformer";
  const { create } = createRequire(`${peer(name)}/`)(name);
  const module = { name: "bench", versionRange: "*", filePath: "main.js" };
  const configs = METHODS.map((methodName) => ({
    channelName: methodName,
    module,
    functionQuery: { className: "Subject", methodName, kind: "Sync" },
  }));
  const setUp = `for (const name of methods)
    channels.tracingChannel("orchestrion:bench:" + name).subscribe({ start(message) { ${see("message.arguments[0]")} }, end() {} });`;
  const source = program({ head: 'import channels from "node:diagnostics_channel";', setUp });
  return /** @type {string} */ (
    create(configs).getTransformer("bench", "1.0.0", "main.js").transform(source, "esm").code
  );
}

/** @returns {Record<"before" | "around", Record<string, string>>} Programs, by library. */
export function peerPrograms() {
  const seeFirst = see("context.functionParams[0]");
  return {
    before: {
      "to-aop": toAop("beforeMethod", `({ args }) => { ${see("args[0]")} }`),
      "ts-aspect": tsAspect(["Before", seeFirst]),
      "@aspectjs/core": aspectJs("Before", `advise(context, args) { ${see("args[0]")} }`),
    },
    around: {
      "to-aop": toAop(
        "aroundMethod",
        `({ args, context, original }) => { ${see("args[0]")} return original.apply(context, args); }`,
      ),
      // These two have no `proceed`. Advice on each side is the nearest to it.
      "ts-aspect": tsAspect(["Before", seeFirst], ["After", ""]),
      "kaop-ts": using(
        ["kaop-ts"],
        `const [{ afterMethod, beforeMethod }] = peers;
        ${decorateEach(`beforeMethod((meta) => { ${see("meta.args[0]")} })`)}
        ${decorateEach("afterMethod(() => {})")}`,
      ),
      "@aspectjs/core": aspectJs(
        "Around",
        `advise(context, proceed, args) { ${see("args[0]")} return proceed(...args); }`,
      ),
      "@apm-js-collab/code-transformer": codeTransformer(),
    },
  };
}
