// The calls that have joined a transaction, and still run when its own function has ended. One that has kept the
// handle would go on outside the transaction, so that half of its work is committed.
import { nameOf } from "../calls/call.js";
import { warn } from "../calls/report.js";
import type { Transaction } from "../calls/state.js";
import { wait } from "../model/waiting.js";

/** How long a transaction waits for them, in milliseconds. One that hangs must not keep the connection. */
const GRACE = 1000;

export function hasMembers({ members }: Transaction): boolean {
  return Boolean(members?.size);
}

export async function waitForMembers(transaction: Transaction): Promise<void> {
  let isOver = false;
  const end = performance.now() + GRACE;
  while (hasMembers(transaction) && !isOver) {
    const behind = [...(transaction.members ?? [])];
    await wait({ behind, milliseconds: Math.max(end - performance.now(), 0) });
    isOver = behind.every((task) => task.isRunning) || performance.now() >= end;
  }
}

export function reportMembers(transaction: Transaction, describe: (names: string) => string): void {
  if (!hasMembers(transaction)) return;
  const names = new Set(Array.from(transaction.members ?? [], ({ signature }) => nameOf(signature)));
  warn("Transactional", transaction.signature, describe([...names].join(", ")));
}
