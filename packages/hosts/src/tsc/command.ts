// `weftwork tsc` runs TypeScript's own command line, and holds back what that writes until each file's woven text is ready.
import { isDeclarationFile } from "@weftwork/files";
import type Ts from "typescript";
import { Driver } from "@weftwork/project";
import { isBuildInfo, isCurrent, stamped } from "./build-info.js";
import { Passes, writeOutput } from "./passes.js";
import { asProgram, loadCommand, type Program } from "./typescript.js";
import type { WovenProgram } from "./woven-program.js";

export function runTsc(args: string[]): void {
  const ts = loadCommand();
  const config = process.env.WEFTWORK_CONFIG;
  const driver = new Driver(config ? { config } : {});
  const has = (option: RegExp): boolean => args.some((it) => option.test(it));
  const [isSolution, isWatching] = [has(/^--?b(uild)?$/i), has(/^--?w(atch)?$/i)];
  const passes = new Passes(ts, driver, isWatching);
  const [{ sys }, own] = [ts, { ...ts.sys }];
  const held = new Map<string, [text: string, hasByteOrderMark?: boolean]>();
  /** A tool may restart the program when it reads that the build is done, so that waits for the files. */
  const said: string[] = [];
  let hasSources = false;

  const release = (woven?: WovenProgram): void => {
    const inOrder = [...held].sort(
      ([a, [first]], [b, [second]]) => Number(isBuildInfo(a, first)) - Number(isBuildInfo(b, second)),
    );
    for (const [name, [text, hasByteOrderMark]] of inOrder) {
      const isInfo = woven && isBuildInfo(name, text);
      const canStamp = isInfo && ![...woven.files.values()].some(({ failure }) => failure);
      const final = canStamp ? stamped(name, text, woven) : woven ? woven.textOf(name, text) : text;
      if (final !== undefined) writeOutput(name, final, hasByteOrderMark);
    }
    held.clear();
    said.splice(0).forEach((text) => own.write(text));
  };

  const afterEmit = (program: Program): number => {
    const woven = passes.weave(program);
    passes.watch(afterOwnEdit);
    const count = passes.writeOutdated(woven);
    hasSources ||= woven.files.size > 0;
    if (isWatching && hasSources) passes.judge(!isSolution);
    release(woven);
    return count;
  };

  const afterOwnEdit = (programs: Program[]): void => {
    const count = programs.map(afterEmit).reduce((a, b) => a + b, 0);
    console.log(`Weftwork saw an edit, and wrote ${count} ${count === 1 ? "file" : "files"} again.`);
  };

  // TypeScript prints its statistics only for this very object.
  Object.assign(sys, {
    writeFile(name, text, hasByteOrderMark) {
      // A later project of the build reads these.
      if (isDeclarationFile(name.replace(/\.map$/, ""))) own.writeFile(name, text, hasByteOrderMark);
      else held.set(name, [text, hasByteOrderMark]);
    },
    write: (text) => (held.size > 0 ? void said.push(text) : own.write(text)),
    readFile(name, encoding) {
      const text = own.readFile(name, encoding);
      // A watcher must get to see each project, to weave it again when the config is edited.
      const isStale = text !== undefined && isBuildInfo(name, text) && (isWatching || !isCurrent(name, text, driver));
      return isStale ? undefined : text;
    },
    exit(code) {
      release();
      if (hasSources || (isSolution && !code && !has(/^--?(clean|dry|help|h|noEmit)$/i))) passes.judge(!isSolution);
      own.exit(code || Number(passes.hasFailed));
    },
  } satisfies Partial<Ts.System>);

  const afterProject = (result: object): void => {
    const program = "getProgram" in result ? (result as Ts.BuilderProgram).getProgram() : result;
    // Before 5.5, a project whose bundle is only joined anew from those of others gives its config, and has no program.
    if ("getSourceFiles" in program) passes.outliveFaults(() => afterEmit(asProgram(ts, program as Ts.Program)));
  };
  ts.executeCommandLine(sys, afterProject, args);
}
