import type { JoinPoint } from "weftwork";
import { session } from "../session.js";

export function checkRole(jp: JoinPoint, role: { value: string }): void {
  if (session.user.role !== role.value) throw new Error(`${jp.signature.name} needs a ${role.value}`);
}
