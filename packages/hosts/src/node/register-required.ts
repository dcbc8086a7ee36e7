// `node -r weftwork/register`. Node loads this on the thread of the asynchronous hooks too, where some versions fail on
// `require` of an ES module. So it is CommonJS, and loads nothing there.
import { createRequire } from "node:module";
import { isMainThread, parentPort } from "node:worker_threads";

if (isMainThread || parentPort) createRequire(import.meta.url)("./register.js");
