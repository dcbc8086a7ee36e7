export type { Prepared } from "./weave.js";
