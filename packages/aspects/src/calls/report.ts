// Tells of a fault that does not stop the call.
import type { Signature } from "weftwork";
import { settings } from "../settings.js";
import { misuse } from "./options.js";

export function report(message: string): void {
  try {
    (settings().onError ?? console.error)(message);
  } catch {
    console.error(message);
  }
}

export function warn(annotation: string, signature: Signature, cause: string): void {
  report(misuse(annotation, signature, cause).message);
}

/** For a store's error, which holds no argument. */
export function reportFailure(annotation: string, { file, line }: Signature, error: unknown): void {
  report(`${file}:${line}: @${annotation} failed: ${JSON.stringify(error instanceof Error ? error.message : error)}`);
}
