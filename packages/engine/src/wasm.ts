// The one crossing into the Wasm module: a JSON request and a block of bytes in, a JSON answer out.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

interface Exports {
  memory: { buffer: ArrayBuffer };
  input(length: number): number;
  answer(requestLength: number, bytesLength: number): number;
  output(): number;
}

declare const WebAssembly: {
  Module: { new (bytes: Uint8Array): object; customSections(module: object, name: string): ArrayBuffer[] };
  Instance: new (module: object) => { exports: Exports };
};

let compiled: object | undefined;
let loaded: Exports | undefined;

function compile(): object {
  return (compiled ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve("#engine.wasm"))));
}

/** The hash of the sources that the engine was built from. */
export function engineStamp(): string {
  return WebAssembly.Module.customSections(compile(), "weftwork-sources")
    .map((section) => Buffer.from(section).toString())
    .join();
}

export function ask<Answer>(request: object, content: string | Uint8Array = ""): Answer {
  const wasm = (loaded ??= new WebAssembly.Instance(compile()).exports);
  const head = Buffer.from(JSON.stringify(request));
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  // Each call can grow the memory, which replaces its buffer.
  const address = wasm.input(head.length + bytes.length) >>> 0;
  const input = new Uint8Array(wasm.memory.buffer, address);
  input.set(head);
  input.set(bytes, head.length);
  const length = wasm.answer(head.length, bytes.length);
  const answer = JSON.parse(Buffer.from(wasm.memory.buffer, wasm.output() >>> 0, length).toString()) as Answer & {
    failure?: string;
  };
  if (answer?.failure) throw new Error(`The Weftwork engine refused a request: ${answer.failure}`);
  return answer;
}
