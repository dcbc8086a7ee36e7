// The one crossing into the Wasm module: a JSON request and a block of bytes in, a JSON answer and a text out.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Answers, Diagnostic, Requests } from "./boundary.js";
import { WeftworkError } from "./diagnostic.js";
import { forShortRuns } from "./v8-flags.js";

interface Exports {
  memory: { buffer: ArrayBuffer };
  input(length: number): number;
  answer(requestLength: number, bytesLength: number): number;
}

declare const WebAssembly: {
  Module: { new (bytes: Uint8Array): object; customSections(module: object, name: string): ArrayBuffer[] };
  Instance: new (module: object) => { exports: Exports };
};

export type Content = string | Uint8Array;

let compiled: object | undefined;
let loaded: Exports | undefined;

function compile(): object {
  const bytes = (): Buffer => readFileSync(createRequire(import.meta.url).resolve("#engine.wasm"));
  return (compiled ??= forShortRuns(() => new WebAssembly.Module(bytes())));
}

/** It stays alive, unless a call breaks off inside it. What it held is then lost. */
export function instance(): Exports {
  return (loaded ??= new WebAssembly.Instance(compile()).exports);
}

/** The hash of the sources that the engine was built from. */
export function engineStamp(): string {
  return WebAssembly.Module.customSections(compile(), "weftwork-sources")
    .map((section) => Buffer.from(section).toString())
    .join();
}

/** `file` is what a message calls the content. */
export function ask<Name extends keyof Requests>(
  name: Name,
  request: Requests[Name],
  content: Content = "",
  file = "Weftwork",
): [answer: Answers[Name], text: string] {
  const wasm = instance();
  const head = `${name} ${JSON.stringify(request)}`;
  // Each call can grow the memory, which replaces its buffer.
  const address = wasm.input(Buffer.byteLength(head) + Buffer.byteLength(content)) >>> 0;
  const input = Buffer.from(wasm.memory.buffer, address);
  const headLength = input.write(head);
  if (typeof content !== "string") input.set(content, headLength);
  const length = typeof content === "string" ? input.write(content, headLength) : content.length;

  let places: number;
  try {
    places = wasm.answer(headLength, length) >>> 0;
  } catch (error) {
    loaded = undefined;
    throw brokenOff(file, error as Error);
  }
  const [jsonAt, jsonLength, textAt, textLength] = new Uint32Array(wasm.memory.buffer, places, 4);
  const answer: unknown = JSON.parse(Buffer.from(wasm.memory.buffer, jsonAt, jsonLength).toString());
  if (typeof answer === "object" && answer !== null && "failure" in answer)
    throw new Error(`The Weftwork engine refused a request: ${String(answer.failure)}`);
  return [answer as Answers[Name], Buffer.from(wasm.memory.buffer, textAt, textLength).toString()];
}

/** Throws the faults, where the content has some. */
export function sound<Answer>(checked: { sound: Answer } | { faulty: Diagnostic[] }): Answer {
  if ("faulty" in checked) throw WeftworkError.of(checked.faulty);
  return checked.sound;
}

function brokenOff(file: string, { name, message }: Error): WeftworkError {
  return name === "RangeError"
    ? WeftworkError.at(
        "syntax-error",
        file,
        "This code is nested too deeply to be read.",
        'Split its longest expression, or add the file to "exclude".',
      )
    : WeftworkError.at(
        "internal-error",
        file,
        `The engine failed on this file: ${message}.`,
        "This is a fault in Weftwork. Please report it, and exclude the file meanwhile.",
      );
}
