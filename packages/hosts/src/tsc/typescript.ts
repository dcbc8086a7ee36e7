// What `weftwork tsc` and the NestJS plugin use of the project's own TypeScript.
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { loadTypeScript } from "@weftwork/files";
import type Ts from "typescript";
import { COMMAND_FUNCTIONS, partsOfCommandFile } from "./command-file.js";

/** With what it exports but does not document. 6.0 is the last to have such an API. */
export type TypeScript = typeof Ts & {
  sourceFileMayBeEmitted(file: Ts.SourceFile, program: Ts.Program): boolean;
  getOutputPathsFor(
    file: Ts.SourceFile,
    program: Ts.Program,
    forceDeclarations: boolean,
  ): { jsFilePath?: string; sourceMapFilePath?: string };
};

export type Command = TypeScript & {
  executeCommandLine(system: Ts.System, afterEmit: (result: object) => void, args: string[]): void;
};

export interface Program extends Ts.Program {
  getCommonSourceDirectory(): string;
  writeFile: Ts.WriteFileCallback;
  emitBuildInfo(): Ts.EmitResult;
}

const PRIVATE_FUNCTIONS = ["sourceFileMayBeEmitted", "getOutputPathsFor"];
const PRIVATE_METHODS = ["getCommonSourceDirectory", "writeFile", "emitBuildInfo"];

const OTHERWISE = "Or let tsc only check, and build with `tsc --noEmit && weftwork build src --out-dir dist`.";

/** `caller` is a file of the tool that would use its own TypeScript, if the project had none. */
export function loadCompiler(caller?: string): TypeScript {
  const ts = loadTypeScript([path.resolve("package.json"), ...(caller ? [caller] : [])], OTHERWISE);
  requireFunctions(ts, ts, PRIVATE_FUNCTIONS);
  return ts as TypeScript;
}

/** The compiler with its command line. */
export function loadCommand(): Command {
  const api = loadCompiler();
  const command = /^5\.[0-4]\./.test(api.version) ? { ...api, ...partsOfCommandFile(api) } : api;
  requireFunctions(api, command, ["executeCommandLine", ...COMMAND_FUNCTIONS]);
  return command as Command;
}

export function asProgram(ts: TypeScript, program: Ts.Program): Program {
  requireFunctions(ts, program, PRIVATE_METHODS);
  return program as Program;
}

function requireFunctions({ version }: typeof Ts, owner: object, names: string[]): void {
  const missing = names.filter((name) => typeof Reflect.get(owner, name) !== "function");
  if (missing.length === 0) return;
  throw WeftworkError.at(
    "host-setup",
    "typescript",
    `TypeScript ${version} lacks ${missing.join(" and ")}, which Weftwork needs and TypeScript does not promise to keep.`,
    `Install a release of TypeScript from 5.0 to 6.0, or update Weftwork. ${OTHERWISE}`,
  );
}
