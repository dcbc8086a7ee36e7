// Nothing here mentions timing, auditing or who may call: weftwork.config.json adds all three.
import { setTimeout as delay } from "node:timers/promises";
import type { Account } from "../account.js";

export class Bank {
  deposit(account: Account, amount: number): void {
    account.balance += amount;
  }

  async transfer(from: Account, to: Account, amount: number): Promise<void> {
    if (from.balance < amount) throw new RangeError(`${from.owner} has only ${from.balance}`);
    await this.clear();
    from.balance -= amount;
    to.balance += amount;
  }

  /** @RequiresRole("manager") */
  writeOff(account: Account): void {
    account.balance = 0;
  }

  private async clear(): Promise<void> {
    await delay(20);
  }
}
