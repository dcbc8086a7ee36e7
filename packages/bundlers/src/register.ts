// `node --import weftwork/register`
import fs from "node:fs";
import { WeftworkError } from "@weftwork/engine";
import { COMPILERS, DECORATORS } from "@weftwork/transform";
import { installHooks } from "./node/install.js";
import { orExit } from "./node/on-load.js";

function choice<Value extends string>(variable: string, values: readonly Value[]): Value | undefined {
  const given = process.env[variable] || undefined;
  if (given === undefined || values.includes(given as Value)) return given as Value | undefined;
  throw WeftworkError.at(variable, `"${given}" is not a choice.`, `Set it to ${values.join(" or ")}.`);
}

orExit(() => {
  const entry = process.argv[1];
  const settings = {
    config: process.env.WEFTWORK_CONFIG || undefined,
    compiler: choice("WEFTWORK_COMPILER", COMPILERS) ?? "babel",
    decorators: choice("WEFTWORK_DECORATORS", DECORATORS),
    sourceMaps: true,
  };
  installHooks(settings, entry && fs.existsSync(entry) ? fs.realpathSync(entry) : undefined);
});
