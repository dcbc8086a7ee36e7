// Reads the command line.
import { parseArgs } from "node:util";
import { COMPILERS, DECORATORS, cacheSetting, type Settings } from "@weftwork/transform/settings";
import { COMMANDS, OPTIONS, OPTIONS_AFTER_FILE, infoOf, type CommandName, type OptionName } from "./commands.js";

const FORMATS = ["sarif", "github"];

export class UsageError extends Error {
  constructor(
    message: string,
    readonly command?: CommandName,
  ) {
    super(message);
  }
}

export interface Command {
  name: CommandName;
  /** Empty for a command that takes none. */
  operand: string;
  /** The arguments of the program that `run` starts, or those of tsc. */
  args: string[];
  settings: Settings;
  options: ReturnType<typeof parse>["values"];
}

export function readArguments(argv: string[]): Command | { name: "help"; topic?: CommandName } | { name: "version" } {
  const [own, args] = splitArguments(argv);
  const { values, positionals } = parse(own);
  if (values.version) return { name: "version" };
  const [first, ...operands] = positionals;
  const word = first === "help" ? operands[0] : first;
  if (word === undefined) return { name: "help" };
  if (!Object.hasOwn(COMMANDS, word))
    throw new UsageError(`Unknown command "${word}". Use one of: ${Object.keys(COMMANDS).join(", ")}.`);
  const name = word as CommandName;
  if (values.help || first === "help") return { name: "help", topic: name };

  const refuse = (fault: string): UsageError => new UsageError(`weftwork ${name} ${fault}.`, name);
  const { operand, options } = infoOf(name);
  const misplaced = Object.keys(values).find((option) => !options.includes(option as OptionName));
  if (misplaced) throw refuse(`has no option --${misplaced}`);
  const surplus = operands[operand ? 1 : 0];
  if (surplus !== undefined) throw refuse(`does not take "${surplus}"`);
  const settings: Settings = {
    config: values.config,
    compiler: choice("compiler", values.compiler, COMPILERS),
    decorators: choice("decorators", values.decorators, DECORATORS),
    compiles: !values["no-compile"],
    sourceMaps: !values["no-source-maps"],
    // Straight after the file it may be meant for either. The program gets it, and can lose nothing by a cold start.
    cache: !values["no-cache"] && args[0] !== "--no-cache" && cacheSetting(),
  };
  if (operand && operands[0] === undefined) throw refuse(`needs ${operand[1]}`);
  if (name === "build" && !values["out-dir"]) throw refuse("needs --out-dir DIR");
  if (choice("format", values.format, FORMATS) && values.json) throw refuse("takes either --json or --format");
  if (values.touch && !values.watch) throw refuse("takes --touch only with --watch");
  return { name, operand: operands[0] ?? "", args, settings, options: values };
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(". ")[0]}.`);
  }
}

/** Parts our own arguments from those for tsc, or for the program that `run` starts. */
function splitArguments(argv: string[]): [own: string[], others: string[]] {
  if (argv[0] === "tsc" && argv.join(" ") !== "tsc --help") return [["tsc", ""], argv.slice(1)];
  const { tokens } = parseArgs({ args: argv, options: OPTIONS, allowPositionals: true, strict: false, tokens: true });
  const [command, file] = tokens.filter((token) => token.kind === "positional");
  if (command?.value !== "run" || !file) return [argv, []];

  const firstOther = tokens
    .filter((token) => token.index > file.index)
    .find((token) => token.kind !== "option" || !OPTIONS_AFTER_FILE.includes(token.name as OptionName));
  if (!firstOther) return [argv, []];
  const start = firstOther.kind === "option-terminator" ? firstOther.index + 1 : firstOther.index;
  return [argv.slice(0, firstOther.index), argv.slice(start)];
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
