import type { Describe } from "@weftwork/config";
import { KINDS } from "@weftwork/engine";
import { collect } from "./collect/index.js";

/** Describes a file for the project index. */
export const describe: Describe = (ast, source) => collect(ast, source, KINDS).facts;
