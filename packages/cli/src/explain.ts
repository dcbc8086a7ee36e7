// `weftwork explain`
import type { Project } from "@weftwork/config";
import { WeftworkError, type AdviceEntry, type Place } from "@weftwork/engine";
import { whyLeftOut } from "@weftwork/survey";
import { commandDriver } from "@weftwork/project";
import { UsageError, type Command } from "./arguments.js";
import { sourceFile } from "./operands.js";
import { bold, cyan, dim, green, printJson, printable, yellow } from "./terminal.js";
import { count, describeMiss, placeOf } from "./wording.js";

interface Explained {
  joinPoint: string;
  line: number;
  column: number;
  /** In the order that it runs. */
  runs: (AdviceEntry & { residue: string | null })[];
  misses: (AdviceEntry & { clause: string | null; cause: string })[];
}

export function explain({ operand, options: { config, json } }: Command): void {
  const [, name, number] = /^(.+?):(\d{1,9})(?::\d+)?$/.exec(operand) ?? [];
  if (!name) throw new UsageError(`"${operand}" has no line. Write FILE:LINE, such as src/bank.ts:12.`, "explain");
  const [file, line] = [sourceFile(name), Number(number)];
  const driver = commandDriver(config);
  const project = driver.project(file);
  const { path, source, places, diagnostics } = driver.analyse(file, { line });
  const lines = source.replace(/\r?\n$/, "").split(/\r\n?|\n/).length;
  if (line < 1 || line > lines)
    throw WeftworkError.at("invalid-option", operand, `The file has ${count(lines, "line")}.`, "Name one of them.");
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (places.length === 0 && errors.length > 0) throw WeftworkError.of(errors);

  const leftOut = whyLeftOut(project, file);
  const explained = leftOut ? [] : places.map((place) => explainPlace(project, place));
  if (json) return printJson({ file: path, line, leftOut: leftOut ?? null, joinPoints: explained });
  if (leftOut) return console.log(`${operand}: No advice runs here, as ${leftOut}.`);
  if (explained.length === 0) {
    const hint = "An anonymous callback is one only when it is annotated.";
    return console.log(`${operand}: There is no join point on this line, and no named function around it. ${hint}`);
  }
  // A line has many reads and calls. One is worth showing only if some advice is about its kind.
  const isRelevant = ({ joinPoint }: Explained): boolean =>
    project.config.advice.some(({ kinds }) => kinds.some((kind) => joinPoint.startsWith(`${kind}(`)));
  const [relevant, others] = [explained.filter(isRelevant), explained.filter((it) => !isRelevant(it))];
  const sections = relevant.map((it) => `${dim(placeOf(project, { ...it, file: path }))}  ${describe(it)}`);
  if (others.length > 0)
    sections.push(`No advice is for the kind of: ${others.map((it) => printable(it.joinPoint)).join(", ")}`);
  console.log(sections.join("\n\n"));
}

function explainPlace({ config: { advice } }: Project, { matches, misses, joinPoint, line, column }: Place): Explained {
  const entry = (id: number): AdviceEntry => advice[id] as AdviceEntry;
  const nested = matches.map(({ advice, residue }) => ({ ...entry(advice), residue }));
  return {
    joinPoint,
    line,
    column,
    runs: [...nested.filter((it) => !isAfter(it)), ...nested.filter(isAfter).reverse()],
    misses: misses
      .toSorted((a, b) => a.distance - b.distance)
      .map(({ advice, clause, cause }) => ({ ...entry(advice), clause, cause })),
  };
}

function isAfter({ when }: AdviceEntry): boolean {
  return when.startsWith("after");
}

function describe({ joinPoint, runs, misses }: Explained): string {
  const label = ({ when, name, place }: AdviceEntry): string => `${when} ${bold(name)} ${dim(`(${place})`)}`;
  const steps = runs.map((it) => `${label(it)}${it.residue ? `, if ${it.residue}` : ""}`);
  steps.splice(runs.filter((it) => !isAfter(it)).length, 0, "the join point itself");
  const own = misses.filter(({ optional }) => !optional);
  const optional = misses.length - own.length;
  return [
    cyan(printable(joinPoint)),
    ...(runs.length > 0
      ? [green("  Runs, in order:"), ...steps.map((step, n) => `    ${n + 1}. ${step}`)]
      : ["  No advice runs."]),
    ...(misses.length > 0 ? [yellow("  Does not run:")] : []),
    ...own.map((miss) => `    ${label(miss)}\n      ${printable(describeMiss(miss))}`),
    ...(optional > 0 ? [dim(`    ${optional} optional advice, which --json lists`)] : []),
  ].join("\n");
}
