// The process that `attempts.js` starts.
import fs from "node:fs";
import { configure } from "weftwork/aspects";
import { run, runFile } from "weftwork/testing";

const never = { "~standard": { validate: () => ({ issues: [{ message: "refused" }] }) } };
configure({ policies: { default: () => false, admin: () => false, member: () => true }, schemas: { Order: never } });

const results = [];
for (const { source, file, ...given } of JSON.parse(fs.readFileSync("jobs.json", "utf8"))) {
  const [result, options] = [{ reached: false }, { ...given, compiler: process.argv[2] }];
  globalThis.reached = () => void (result.reached = true);
  try {
    await (file ? runFile(file, options) : run(source, options)).exports.attempt();
  } catch (error) {
    result[error.name === "WeftworkError" ? "error" : "threw"] = error.message;
  }
  results.push(result);
  fs.writeSync(2, "\0");
}
fs.writeFileSync("results.json", JSON.stringify(results));
