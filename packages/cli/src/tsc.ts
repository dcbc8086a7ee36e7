// `weftwork tsc`
import { runTsc } from "@weftwork/hosts/tsc";
import type { Command } from "./arguments.js";

export function tsc({ args }: Command): void {
  runTsc(args);
}
