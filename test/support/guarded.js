// A small project whose `pay` functions have a guard. Its programs print what became of each call.
export const GUARD = { module: "./src/guard.js", advice: [{ before: "execution(* pay*(..))", use: "guard" }] };
export const PAY = 'export function pay() { return "unguarded"; }';
export const SHOW = "try { console.log(pay()); } catch (error) { console.log(error.message); }";

export function main(from = "./pay.js") {
  return `import { pay } from "${from}";\n${SHOW}`;
}

/** `aspect` is added to the guard's entry, and `config` to the whole. */
export function guarded(files = {}, aspect = {}, config = {}) {
  return {
    "weftwork.config.json": JSON.stringify({ include: ["src/**"], aspects: [{ ...GUARD, ...aspect }], ...config }),
    "src/guard.js": "export function guard(jp) { throw new Error(`refused ${jp.signature.file}`); }",
    "src/main.js": main(),
    "src/pay.js": PAY,
    ...files,
  };
}

/** The result of a quiet run in which the guard held in these files. */
export function refused(...files) {
  return { status: 0, stdout: files.map((file) => `refused ${file}\n`).join(""), stderr: "" };
}
