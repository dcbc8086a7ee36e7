// The transactions that a call is in.
import type { Signature } from "weftwork";
import { currentScope } from "./calls/context.js";
import { TransactionError } from "./errors.js";
import { named } from "./settings.js";

export interface Transaction {
  manager: string;
  /** The function that began it. */
  signature: Signature;
  /** What the manager passed to `work`. */
  handle: unknown;
  state: "open" | "committed" | "rolled back";
  /** A call that joined it has failed, so it must not commit. */
  failure?: { subject: string; cause: unknown };
  /** What to do once it has ended. None of these throws. */
  afterwards: ((isCommitted: boolean) => unknown)[];
}

/** The nearest one that is still open, of the manager or of any. */
export function openTransaction(manager?: string): Transaction | undefined {
  return currentScope().transactions?.findLast((it) => it.state === "open" && it.manager === (manager ?? it.manager));
}

/** What the manager passed to `work`, for the nearest `@Transactional`, or the nearest of that manager. */
export function currentTransaction<Handle = unknown>(manager?: string): Handle | undefined {
  if (manager !== undefined && !named("transactions", manager))
    throw new TypeError(`currentTransaction() knows no manager "${manager}". Pass it to configure({ transactions }).`);
  const nearest = currentScope().transactions?.findLast((it) => it.manager === (manager ?? it.manager));
  // With nothing, `currentTransaction() ?? pool` would write a part of the work that has failed.
  if (nearest?.state === "rolled back")
    throw new TransactionError("This call has outlived its transaction, which was rolled back.");
  return nearest?.state === "open" ? (nearest.handle as Handle) : undefined;
}
