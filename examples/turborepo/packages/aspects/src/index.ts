import { Aspect, Before, type JoinPoint } from "weftwork";

@Aspect
export class Tracing {
  @Before("execution(* open(..))")
  trace(jp: JoinPoint): void {
    console.log(`${jp}`);
  }
}
