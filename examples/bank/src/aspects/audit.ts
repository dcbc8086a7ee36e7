import type { JoinPoint } from "weftwork";
import type { Account } from "../account.js";
import { session } from "../session.js";

export function recordChange(jp: JoinPoint<[number], void, Account>): void {
  const before = jp.read();
  jp.proceed();
  console.log(`  [audit] ${session.user.name} changed ${jp.target.owner}'s balance from ${before} to ${jp.read()}`);
}
