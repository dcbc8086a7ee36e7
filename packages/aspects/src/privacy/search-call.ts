// Finds the secrets that a call is given.
import type { JoinPoint } from "weftwork";
import { isObject, ownValue } from "../objects.js";
import { masksOf } from "./call-masks.js";
import { entityOf } from "./entities.js";
import { Findings } from "./findings.js";
import { isHidden, maskOfClass } from "./marks.js";
import { privateFieldsOf, search } from "./search.js";

/** It must run before the function, which may delete a secret from its argument and then quote it in an error. */
export function searchCall(jp: JoinPoint, context: unknown, postponed?: object[]): Findings {
  const findings = new Findings();
  const { parameters, surplus } = masksOf(jp);
  const { args } = jp;
  for (let position = 0; position < args.length; position++) {
    const parameter = parameters[position];
    if (parameter?.rest) {
      search(findings, args.slice(position), parameter.mask);
      break;
    }
    search(findings, args[position], parameter ? parameter.mask : surplus, postponed);
  }
  searchFields(findings, jp.this);
  search(findings, context);
  return findings;
}

/** Only the marked fields of `this`, since all that it reaches may be the whole program. */
export function searchFields(findings: Findings, self: unknown): void {
  try {
    if (!isObject(self)) return;
    const mask = maskOfClass(self);
    if (!mask) return;
    if (isHidden(mask)) search(findings, self, mask);
    const values = entityOf(self)?.values;
    mask.inner?.forEach((inner, key) => search(findings, values?.get(key) ?? ownValue(self, key), inner));
    for (const [value, inner] of privateFieldsOf(self)) search(findings, value, inner);
  } catch {
    // A revoked proxy has no fields.
  }
}
