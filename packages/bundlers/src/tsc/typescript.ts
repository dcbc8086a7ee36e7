// The project's own TypeScript.
import path from "node:path";
import { requirePackage } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import type Ts from "typescript";

/** With what it exports but does not document. These have stood since 5.0, and 6.0 is the last to have such an API. */
export type TypeScript = typeof Ts & {
  executeCommandLine(system: Ts.System, afterEmit: (result: object) => void, args: string[]): void;
  sourceFileMayBeEmitted(file: Ts.SourceFile, program: Ts.Program): boolean;
  getOutputPathsFor(
    file: Ts.SourceFile,
    program: Ts.Program,
    forceDeclarations: boolean,
  ): { jsFilePath?: string; sourceMapFilePath?: string };
};

export interface Program extends Ts.Program {
  getCommonSourceDirectory(): string;
  writeFile: Ts.WriteFileCallback;
  emitBuildInfo(): Ts.EmitResult;
}

/** It has the API of TypeScript 6, and can be installed beside 7. */
const SIX = "@typescript/typescript6";

/** `caller` is a file of the tool that would use its own TypeScript, if the project had none. */
export function loadTypeScript(caller?: string): TypeScript {
  const here = path.resolve("package.json");
  const load = (name: string, from = here): Partial<TypeScript> | undefined => requirePackage(name, from);
  const own = load("typescript") ?? load("typescript", caller);
  const usable = own?.createProgram ? own : load(SIX);
  if (usable && parseInt(usable.version ?? "") >= 5) return usable as TypeScript;
  if (!own) throw WeftworkError.at("typescript", "This package is not installed.", "Run `npm install -D typescript`.");
  throw WeftworkError.at(
    "typescript",
    `Weftwork cannot have TypeScript ${own.version} compile woven code.`,
    parseInt(own.version ?? "") < 5
      ? "Install TypeScript 5 or 6."
      : `Run \`npm install -D ${SIX}\`, which is then used. Or let tsc only check, and build with \`tsc --noEmit && weftwork build src --out-dir dist\`.`,
  );
}
