import type { JoinPoint } from "weftwork";

export async function recordRoute(jp: JoinPoint, route: { value: string }): Promise<unknown> {
  const response = await jp.proceed();
  console.log(`GET ${route.value} ${JSON.stringify(jp.args)} -> ${JSON.stringify(response)}`);
  return response;
}

export function trace(jp: JoinPoint): unknown {
  console.log(`${jp}`);
  return jp.proceed();
}
