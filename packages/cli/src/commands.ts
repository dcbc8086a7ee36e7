// The commands and their options, for reading the command line and for `--help`.

export const OPTIONS = {
  config: { type: "string", value: "PATH", help: "The config file. By default, the nearest weftwork.config.*" },
  compiler: {
    type: "string",
    value: "babel|swc",
    help: "The compiler to weave with. The default is swc, or babel where that cannot load",
  },
  decorators: { type: "string", value: "legacy|standard", help: "By default, as tsconfig.json has it" },
  "source-maps": { type: "boolean" },
  "no-source-maps": { type: "boolean", help: "Leave out source maps" },
  "no-cache": { type: "boolean", help: "Compile each file anew, and keep nothing on disk" },
  "out-dir": { type: "string", value: "DIR", help: "Where the JavaScript goes" },
  "no-compile": { type: "boolean", help: "Copy all files and weave the sources, for another compiler to build" },
  out: { type: "string", value: "FILE", help: "The page to write. The default is weftwork-report.html" },
  watch: { type: "boolean", help: "Go on, and do it again after each edit" },
  touch: { type: "boolean", help: "With --watch: touch the sources that an edit affects, for `swc --watch`" },
  mode: { type: "string", value: "NAME", help: "The environment of the build, where NODE_ENV is not set" },
  json: { type: "boolean", help: "Print JSON" },
  format: { type: "string", value: "sarif|github", help: "Print SARIF, or annotations for a GitHub workflow" },
  strict: { type: "boolean", help: "Fail on warnings too" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type OptionName = keyof typeof OPTIONS;

interface CommandInfo {
  /** What follows the name in the usage line, and what the operand is for someone who left it out. */
  operand?: [usage: string, meaning: string];
  summary: string;
  options: OptionName[];
  details: string;
}

const SETTINGS: OptionName[] = ["config", "compiler", "decorators", "source-maps", "no-source-maps"];

/** `run` takes these just after its file too. The list must not grow, as programs would lose options of their own. */
export const OPTIONS_AFTER_FILE: OptionName[] = ["config", "compiler", "decorators", "source-maps", "no-source-maps"];

export const COMMANDS = {
  init: {
    summary: "Write a config and a first aspect for this project",
    options: [],
    details: "It prints the line that each tool of the project needs. It changes no file that is already there.",
  },
  check: {
    summary: "Find faults, `declare` findings, and advice that matches nothing",
    options: ["config", "json", "format", "strict"],
    details:
      "Advice that matches nothing is shown with its nearest misses. The exit code is 1 for that, and for any error.",
  },
  verify: {
    operand: ["DIR", "the folder or file that a build wrote"],
    summary: "Find built code that lacks its advice",
    options: ["config", "mode", "json", "strict"],
    details:
      "It reads the output of any tool, bundled and minified too, and is exact where that has source maps.\nGive it the NODE_ENV or the --mode of the build. The exit code is 1 if some code should be advised and is not.",
  },
  match: {
    operand: ['"POINTCUT"', "a pointcut, in quotes"],
    summary: "List what a pointcut would pick out",
    options: ["config", "json"],
    details: `It can use the config's named pointcuts. With no match, the exit code is 1.

Example:
  weftwork match "execution(public * *Service.*(..))"`,
  },
  explain: {
    operand: ["FILE:LINE", "a file and a line, such as src/bank.ts:12"],
    summary: "Show the advice that runs there, and why other advice does not",
    options: ["config", "json"],
    details: `It takes the join points on that line, and the functions around it.

Example:
  weftwork explain src/bank.ts:12`,
  },
  diff: {
    operand: ["FILE", "a source file"],
    summary: "Show the source beside the woven code",
    options: ["config", "compiler", "decorators"],
    details: "Without --compiler, types and JSX stay as they are, as in a bundler. With it, they are compiled too.",
  },
  report: {
    summary: "Write one HTML page of all that is advised",
    options: ["config", "out"],
    details: "The page holds the source of each advised file, and needs no server.",
  },
  run: {
    operand: ["FILE [arguments...]", "a file to run"],
    summary: "Weave FILE and what it imports as they load, and run it",
    options: [...SETTINGS, "no-cache"],
    details:
      "Put these options before FILE. What follows FILE is the program's, except that --config, --compiler, --decorators\nand --[no-]source-maps are taken straight after it too. Put `--` after FILE to give those to the program.\nCompiled files are kept for the next start. WEFTWORK_CACHE can name a folder for them.",
  },
  build: {
    operand: ["SRC --out-dir DIR", "a folder or file to build"],
    summary: "Weave and compile the folder or file SRC into DIR",
    options: [...SETTINGS, "out-dir", "watch", "no-compile"],
    details:
      "It writes nothing if any file fails, and never overwrites a source.\nWith --watch, it builds again only the files that an edit affects.",
  },
  tsc: {
    operand: ["[tsc's arguments...]", "nothing more"],
    summary: "Run the project's tsc, and weave the JavaScript that it writes",
    options: [],
    details:
      "Type errors, the exit code and declaration files are those of tsc. It takes -b and --watch too.\nWEFTWORK_CONFIG can name the config.",
  },
  compile: {
    summary: "Prepare what the plugin in a bare .swcrc cannot work out",
    options: ["config", "watch", "touch"],
    details: "That is a script config, aspect classes, and the project index. It writes .weftwork/ beside the config.",
  },
} satisfies Record<string, CommandInfo>;

export type CommandName = keyof typeof COMMANDS;

export function infoOf(name: CommandName): CommandInfo {
  return COMMANDS[name];
}
