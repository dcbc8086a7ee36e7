// Tells of a fault that does not stop the call.
import type { Signature } from "weftwork";
import { settings } from "../settings.js";
import { misuse } from "./options.js";
import { asReporter, isReporting } from "./recorder.js";

export function report(message: string): void {
  // A fault of the work that `onError` does would call it again.
  const onError = isReporting() ? undefined : settings().onError;
  asReporter(() => {
    try {
      const pending: unknown = (onError ?? console.error)(message);
      if (pending instanceof Promise) pending.catch(() => console.error(message));
    } catch {
      console.error(message);
    }
  });
}

export function warn(annotation: string, signature: Signature, cause: string): void {
  report(misuse(annotation, signature, cause).message);
}

/** For a store's error, which holds no argument. */
export function reportFailure(annotation: string, { file, line }: Signature, error: unknown): void {
  report(`${file}:${line}: @${annotation} failed: ${JSON.stringify(error instanceof Error ? error.message : error)}`);
}
