// Each advice needs something that a compiler removes, or that another file declares.
import { Audited } from "./annotations.js";
import { Entity } from "./model.js";

export class Bank extends Entity {
  @Audited("by decorator")
  deposit(amount: number): void {
    if (this.allows(amount)) this.save();
  }

  /** @Audited("by comment") */
  close(): void {}

  save(): void {}

  private allows(amount: number): boolean {
    return amount > 0;
  }
}
