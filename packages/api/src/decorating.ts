/** Tells `@Log` from `@Log(…)`. A legacy class decorator gets one argument, but a lambda has no prototype. */
export function isDecorating([first, second, ...others]: unknown[]): boolean {
  const isContext = typeof second === "object" && second !== null && "addInitializer" in second;
  const isLegacy = typeof first === "function" ? "prototype" in first : typeof first === "object" && others.length > 0;
  return isContext || isLegacy;
}
