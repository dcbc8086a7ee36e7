// Mistakes in script configs and aspect classes are shown where they are written.
import { expect, test } from "vitest";
import { project } from "./support/project.js";

const CLASSES = { "weftwork.config.json": { aspects: ["./aspects.ts"] } };
const aspect = (body, head = "@Aspect\nexport class Logging") => ({
  ...CLASSES,
  "aspects.ts": `import { Aspect, Before, annotation } from "weftwork";\n${head} {\n${body}\n}`,
});

test.each([
  ["a mistyped designator in a decorator", aspect('  @Before("@annotion(Log)")\n  log(jp) {}')],
  ["a parameter that is not bound", aspect('  @Before("within(Bank)")\n  log(jp, id: string) {}')],
  ["a pointcut that is computed", aspect("  @Before(choose())\n  log(jp) {}")],
  ["static advice", aspect('  @Before("within(Bank)")\n  static log(jp) {}')],
  ["an aspect that is not exported", aspect("", "@Aspect\nclass Logging")],
  ["advice outside an aspect", aspect('  @Before("within(Bank)")\n  log(jp) {}', "export class Logging")],
  ["a module with no aspect", { ...CLASSES, "aspects.ts": "export const log = () => {};" }],
  ["a module that is not there", CLASSES],
  ["a mistyped key in a script", { "weftwork.config.mjs": 'export default {\n  inclde: ["src/**"],\n};' }],
  [
    "a mistyped pointcut in a script",
    { "weftwork.config.cjs": "module.exports = {\n  pointcuts: { a: 'witin(Bank)' },\n};" },
  ],
  ["a regular expression in a script", { "weftwork.config.js": "export default { include: [/src/] };" }],
  ["a script that throws", { "weftwork.config.ts": '\nthrow new RangeError("no");' }],
  ["a script with no default export", { "weftwork.config.mts": "export const config = {};" }],
])("%s", (_, files) => {
  const { status, stderr } = project(files).weftwork("compile");
  expect(status).toBe(1);
  expect(`\n${stderr}`).toMatchSnapshot();
});
