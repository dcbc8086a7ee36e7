import type { Prepared } from "./weave.js";

export type { Prepared } from "./weave.js";
