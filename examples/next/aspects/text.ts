import type { JoinPoint } from "weftwork";

export function shout(jp: JoinPoint<unknown[], string>): string {
  return jp.proceed().toUpperCase();
}

export function quote(jp: JoinPoint<unknown[], string>): string {
  return `[${jp.proceed()}]`;
}
