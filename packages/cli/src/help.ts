// `weftwork --help`
import { COMMANDS, OPTIONS, infoOf, type CommandName } from "./commands.js";
import { bold } from "./terminal.js";

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`).join("\n");
}

function usage(name: CommandName): string {
  return `weftwork ${name} ${infoOf(name).operand?.[0] ?? ""}`.trim();
}

export function help(name: CommandName | undefined): string {
  if (!name) {
    const commands = (Object.keys(COMMANDS) as CommandName[]).map((it): [string, string] => [
      usage(it),
      infoOf(it).summary,
    ]);
    return `Weftwork weaves aspects into JavaScript and TypeScript at build time.

${bold("Usage:")}
${table(commands)}

Run \`weftwork COMMAND --help\` for its options, and \`weftwork --version\` for the version.
The exit code is 1 for a fault in the project, and 2 for one in the command line.`;
  }
  const { summary, details, options } = infoOf(name);
  const rows = options.flatMap((option): [string, string][] => {
    const info: { type: string; value?: string; help?: string } = OPTIONS[option];
    return info.help ? [[`--${option} ${info.value ?? ""}`.trim(), info.help]] : [];
  });
  const list = rows.length > 0 ? `\n\n${bold("Options:")}\n${table(rows)}` : "";
  return `${bold("Usage:")} ${usage(name)}\n\n${summary}.\n${details}${list}`;
}
