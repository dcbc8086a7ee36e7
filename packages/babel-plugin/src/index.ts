export type { Prepared, Woven } from "./weave.js";
