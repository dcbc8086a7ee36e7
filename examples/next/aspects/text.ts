import type { JoinPoint } from "weftwork";

const loud = (text: string): string => text.toUpperCase();

export function shout(jp: JoinPoint<unknown[], string | Promise<string>>): string | Promise<string> {
  const result = jp.proceed();
  return typeof result === "string" ? loud(result) : result.then(loud);
}

export function quote(jp: JoinPoint<unknown[], string>): string {
  return `[${jp.proceed()}]`;
}
