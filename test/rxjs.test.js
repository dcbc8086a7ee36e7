// Real input: rxjs's own TypeScript sources, with around advice on every function and property write.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { COMPILERS, EVERY_FUNCTION, configWith, project, root, succeed } from "./support/project.js";

const ASPECTS = `
exports.trace = [];
exports.around = (jp) => {
  exports.trace.push(jp + " " + jp.signature.file + ":" + jp.signature.line);
  return jp.proceed();
};`;

const PIPELINES = `
const [from, traceFile] = process.argv.slice(2);
const rx = require(from);
const { TestScheduler } = require(from === "rxjs" ? "rxjs/testing" : from + "/testing");
const collect = (source) => rx.lastValueFrom(source.pipe(rx.materialize(), rx.map(({ kind, value, error }) => [kind, value, error?.message]), rx.toArray()));
const inVirtualTime = (make) => {
  const scheduler = new rx.VirtualTimeScheduler(), seen = [];
  make(scheduler).subscribe((value) => seen.push([scheduler.frame, value]));
  scheduler.flush();
  return rx.from(seen);
};
const pipelines = [
  () => rx.range(1, 20).pipe(rx.filter((n) => n % 3), rx.scan((a, b) => a + b), rx.bufferCount(4)),
  () => rx.of(1, 2, 3).pipe(rx.mergeMap((n) => rx.of(n, n * 10)), rx.distinct(), rx.pairwise()),
  () => rx.from("weftwork").pipe(rx.groupBy((c) => c), rx.mergeMap((group) => group.pipe(rx.count(), rx.map((n) => group.key + n)))),
  () => rx.zip(rx.of(1, 2, 3), rx.of("a", "b")).pipe(rx.combineLatestWith(rx.of(true))),
  () => { let tries = 0; return rx.defer(() => (++tries < 3 ? rx.throwError(() => new Error("again")) : rx.of(tries))).pipe(rx.retry(5)); },
  () => rx.EMPTY.pipe(rx.first()),
  () => rx.from(Promise.resolve(5)).pipe(rx.expand((n) => (n ? rx.of(n - 1) : rx.EMPTY))),
  () => rx.from((async function* () { yield 1; yield 2; })()).pipe(rx.concatMap((n) => [n, -n])),
  () => { const subject = new rx.ReplaySubject(2); [1, 2, 3].forEach((n) => subject.next(n)); subject.complete(); return subject.pipe(rx.share()); },
  () => { const subject = new rx.BehaviorSubject(1); subject.next(subject.value + 1); return rx.forkJoin({ value: subject.pipe(rx.take(1)) }); },
  () => inVirtualTime((scheduler) => rx.interval(10, scheduler).pipe(rx.take(12), rx.bufferTime(35, scheduler))),
  () => inVirtualTime((scheduler) => rx.timer(0, 7, scheduler).pipe(rx.take(9), rx.switchMap((n) => rx.of(n).pipe(rx.delay(n, scheduler))), rx.throttleTime(15, scheduler))),
  () => { const seen = []; new TestScheduler((actual) => seen.push(actual)).run(({ cold, expectObservable }) => expectObservable(cold("-a-b---c|").pipe(rx.debounceTime(3))).toBe("")); return rx.from(seen); },
];
(async () => {
  for (const pipeline of pipelines) console.log(JSON.stringify(await collect(pipeline())));
  if (traceFile) require("node:fs").writeFileSync(traceFile, require("./" + from.split("/")[1] + "/aspects.js").trace.join("\\n"));
})();`;

test("rxjs gives the same results woven as unwoven, and the same trace under both compilers", () => {
  const scratch = project(
    {
      "package.json": { type: "commonjs" },
      "tsconfig.json": { compilerOptions: { useDefineForClassFields: false } },
      "pipelines.js": PIPELINES,
      "src/aspects.js": ASPECTS,
      ...configWith([{ around: `${EVERY_FUNCTION} || set(* *)`, use: "around" }]),
    },
    { link: ["rxjs"] },
  );
  fs.cpSync(path.join(root, "node_modules/rxjs/src"), path.join(scratch.folder, "src/rxjs"), { recursive: true });
  const unwoven = succeed(scratch.node("pipelines.js", "rxjs"));
  expect(unwoven.trim().split("\n")).toHaveLength(13);

  const [babel, swc] = COMPILERS.map((compiler) => {
    succeed(scratch.weftwork("build", "src", "--out-dir", compiler, "--compiler", compiler));
    expect(succeed(scratch.node("pipelines.js", `./${compiler}/rxjs`, `${compiler}.txt`))).toBe(unwoven);
    return scratch.read(`${compiler}.txt`).split("\n");
  });
  expect(new Set(babel).size).toBeGreaterThan(300);
  expect(babel).toContain("execution(Observable.subscribe) src/rxjs/internal/Observable.ts:204");
  expect(babel.some((entry) => entry.startsWith("set(Subscription.closed)"))).toBe(true);
  expect(swc).toEqual(babel);
});
