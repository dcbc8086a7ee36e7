// Reads the command line.
import { parseArgs } from "node:util";

export const HELP = `Usage:
  weftwork run [options] FILE [arguments...]   Weave FILE and what it imports as they load, and run it
  weftwork build [options] SRC --out-dir DIR   Weave and compile the folder or file SRC into DIR
  weftwork compile [--watch]                   Prepare a script config, aspect classes or the project
                                               index for the plugin in a bare .swcrc

Options:
  --config PATH                  The config file. By default, the nearest weftwork.config.*
  --compiler babel|swc           For run and build. The default is babel
  --decorators legacy|standard   For run and build. By default, as tsconfig.json has it
  --no-source-maps               For run and build
  --help, --version`;

export class UsageError extends Error {}

/** How `run` and `build` turn a source file into JavaScript. */
export interface Settings {
  config?: string;
  compiler: "babel" | "swc";
  decorators?: "legacy" | "standard";
  sourceMaps: boolean;
}

export interface RunCommand {
  name: "run";
  file: string;
  args: string[];
  settings: Settings;
}

export interface BuildCommand {
  name: "build";
  source: string;
  outDir: string;
  settings: Settings;
}

export interface CompileCommand {
  name: "compile";
  config?: string;
  watch: boolean;
}

type Command = RunCommand | BuildCommand | CompileCommand | { name: "help" | "version" };

const OPTIONS = {
  config: { type: "string" },
  compiler: { type: "string" },
  decorators: { type: "string" },
  "source-maps": { type: "boolean" },
  "no-source-maps": { type: "boolean" },
  "out-dir": { type: "string" },
  watch: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const SETTINGS = ["config", "compiler", "decorators", "source-maps", "no-source-maps"];
const ALLOWED: Record<string, string[]> = {
  run: SETTINGS,
  build: [...SETTINGS, "out-dir"],
  compile: ["config", "watch"],
};

export function readArguments(argv: string[]): Command {
  const [own, forProgram] = argv[0] === "run" ? splitRunArguments(argv) : [argv, []];
  const { values, positionals } = parse(own);
  const [name, operand, extra] = positionals;
  if (values.version) return { name: "version" };
  if (values.help || name === undefined || name === "help") return { name: "help" };

  const allowed = Object.hasOwn(ALLOWED, name) ? ALLOWED[name] : undefined;
  if (!allowed) throw new UsageError(`Unknown command "${name}". Use one of: ${Object.keys(ALLOWED).join(", ")}.`);
  const misplaced = Object.keys(values).find((option) => !allowed.includes(option));
  if (misplaced) throw new UsageError(`weftwork ${name} has no option --${misplaced}.`);
  const surplus = name === "compile" ? operand : extra;
  if (surplus !== undefined) throw new UsageError(`weftwork ${name} does not take "${surplus}".`);
  if (name === "compile") return { name, config: values.config, watch: values.watch === true };

  const settings: Settings = {
    config: values.config,
    compiler: choice("compiler", values.compiler, ["babel", "swc"] as const) ?? "babel",
    decorators: choice("decorators", values.decorators, ["legacy", "standard"] as const),
    sourceMaps: !values["no-source-maps"],
  };
  if (operand === undefined)
    throw new UsageError(`weftwork ${name} needs ${name === "run" ? "a file to run" : "a folder or file to build"}.`);
  if (name === "run") return { name, file: operand, args: forProgram, settings };
  if (!values["out-dir"]) throw new UsageError("weftwork build needs --out-dir DIR.");
  return { name: "build", source: operand, outDir: values["out-dir"], settings };
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(". ")[0]}.`);
  }
}

/** Our own options may stand just after the file too. The first other argument, or `--`, starts the program's. */
function splitRunArguments(argv: string[]): [own: string[], forProgram: string[]] {
  const { tokens } = parseArgs({ args: argv, options: OPTIONS, allowPositionals: true, strict: false, tokens: true });
  const file = tokens.filter(({ kind }) => kind === "positional")[1];
  const first =
    file &&
    tokens.find((token) => token.index > file.index && !(token.kind === "option" && SETTINGS.includes(token.name)));
  return first
    ? [argv.slice(0, first.index), argv.slice(first.index + Number(first.kind === "option-terminator"))]
    : [argv, []];
}

function choice<Value extends string>(
  option: string,
  given: string | undefined,
  values: readonly Value[],
): Value | undefined {
  if (given !== undefined && !values.includes(given as Value))
    throw new UsageError(`--${option} is ${values.join(" or ")}, not "${given}".`);
  return given as Value | undefined;
}
