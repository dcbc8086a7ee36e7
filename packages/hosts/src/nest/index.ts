// `weftwork/nest`, for the default builder of NestJS. A transformer cannot weave, as TypeScript knows the types only of the
// nodes that it has parsed. So this takes the place of the program's `emit`.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { removeFile } from "@weftwork/files";
import type Ts from "typescript";
import { Driver } from "@weftwork/project";
import { orExit } from "../node/on-load.js";
import type { Options } from "../options.js";
import { Passes } from "../tsc/passes.js";
import { asProgram, loadCompiler, type Program, type TypeScript } from "../tsc/typescript.js";

let passes: Passes | undefined;
/** Nest's own, which rewrite path aliases, and those of other plugins. */
let transformers: Ts.CustomTransformers | undefined;
let isEmitting = false;

const originals = new WeakMap<Program, Program["emit"]>();

/** Nest calls this before each emit. */
export function before(options: Options, program: object): () => <File>(file: File) => File {
  orExit(() => prepare(options, program as Ts.Program | undefined));
  return () => (file) => {
    if (!isEmitting) orExit(refuseOtherBuilder);
    return file;
  };
}

function prepare(options: Options, given: Ts.Program | undefined): void {
  const ts = loadCompiler(process.argv[1] && fs.realpathSync(process.argv[1]));
  if (Object.keys(createRequire(import.meta.url).cache).some((file) => /[\\/]ts-loader[\\/]/.test(file)))
    refuseOtherBuilder();
  if (typeof given?.emit !== "function") refuseWithoutProgram();
  const program = asProgram(ts, given);
  if (!passes) dropBuildInfo(ts, program);
  const isWatching =
    Boolean(program.getCompilerOptions().watch) || process.argv.some((it) => /^(--watch|-w)$/.test(it));
  const own = (passes ??= new Passes(ts, new Driver(options), isWatching));
  const woven = own.weave(program);
  own.judge(true);
  if (own.hasFailed && !isWatching) process.exit(1);
  own.watch((programs) => afterOwnEdit(own, programs));

  const emit = originals.get(program) ?? program.emit.bind(program);
  originals.set(program, emit);
  program.emitBuildInfo = () => ({ emitSkipped: false, diagnostics: [] });
  program.emit = (file, write = program.writeFile, token, onlyDeclarations, custom, ...rest) =>
    whileEmitting(() => {
      transformers = custom ?? transformers;
      if (custom) own.writeOutdated(woven, custom);
      const writeWoven: Ts.WriteFileCallback = (name, text, ...more) => {
        const final = woven.textOf(name, text, custom);
        if (final !== undefined) write(name, final, ...more);
      };
      return emit(file, writeWoven, token, onlyDeclarations, custom, ...rest);
    });
}

function whileEmitting<Result>(work: () => Result): Result {
  const outer = isEmitting;
  isEmitting = true;
  try {
    return work();
  } finally {
    isEmitting = outer;
  }
}

function afterOwnEdit(own: Passes, programs: Program[]): void {
  for (const program of programs) {
    const count = whileEmitting(() => own.writeOutdated(own.weave(program), transformers));
    own.judge(true);
    own.watch((stale) => afterOwnEdit(own, stale));
    if (count > 0)
      console.log("Weftwork saw an edit, and wove again. Nest restarts at the next edit of a source file.");
  }
}

/**
 * With build info, TypeScript skips the files whose source has not changed, however they were woven. So none is written.
 * One from an earlier build has been read by now, and only a new process can do without it.
 */
function dropBuildInfo(ts: TypeScript, program: Program): void {
  const file = ts.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  if (file === undefined || !fs.existsSync(file)) return;
  removeFile(file);
  if (!/^nest(\.js)?$/.test(path.basename(process.argv[1] ?? ""))) {
    const cause = "This was from a build that did not weave, and would have kept its files. It has been removed.";
    throw WeftworkError.at("host-setup", path.relative(".", file), cause, "Build again.");
  }
  const { status } = spawnSync(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { stdio: "inherit" });
  process.exit(status ?? 1);
}

function refuseOtherBuilder(): never {
  throw WeftworkError.at(
    "host-setup",
    "nest-cli.json",
    '"weftwork/nest" weaves only with the default builder, and this build uses webpack.',
    'Remove it from "plugins", and add the plugin of weftwork/webpack in webpack.config.js.',
  );
}

function refuseWithoutProgram(): never {
  throw WeftworkError.at(
    "host-setup",
    "nest-cli.json",
    '"weftwork/nest" needs the TypeScript program that Nest hands to its plugins, and this build gave it none.',
    'Use the default builder of @nestjs/cli 11. Or remove it from "plugins", and build with `weftwork tsc`.',
  );
}
