import type { JoinPoint } from "weftwork";

export const log: string[] = [];

export function audit(_: JoinPoint, { value }: { value: string }): void {
  log.push(`audit ${value}`);
}

export function trace(jp: JoinPoint): void {
  log.push(`trace ${jp}`);
}
