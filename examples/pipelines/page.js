import { runDay } from "./src/day.ts";

const show = (text) => (globalThis.document.querySelector("output").textContent = text);

show(runDay());
import.meta.hot?.accept("./src/day.ts", (day) => show(day.runDay()));
