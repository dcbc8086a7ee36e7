import { log } from "./aspects.js";
import { Bank } from "./bank.js";

/** Gives what the advice saw. */
export function runDay(): string {
  const bank = new Bank();
  bank.deposit(5);
  bank.close();
  return log.splice(0).join(", ");
}
