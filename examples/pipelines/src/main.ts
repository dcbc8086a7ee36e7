import { runDay } from "./day.js";

console.log(runDay());
