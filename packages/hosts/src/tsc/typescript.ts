// What `weftwork tsc` and the NestJS plugin use of the project's own TypeScript.
import path from "node:path";
import { loadTypeScript } from "@weftwork/files";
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

/** `caller` is a file of the tool that would use its own TypeScript, if the project had none. */
export function loadCompiler(caller?: string): TypeScript {
  const otherwise = "Or let tsc only check, and build with `tsc --noEmit && weftwork build src --out-dir dist`.";
  return loadTypeScript([path.resolve("package.json"), ...(caller ? [caller] : [])], otherwise) as TypeScript;
}
