// `"types": "checker"`: asks the project's own TypeScript about a file, and gives the answers as plain facts.
import path from "node:path";
import type { Checked, Questions, Summary } from "@weftwork/engine";
import { asOwnWork, loadTypeScript, toPosix } from "@weftwork/files";
import { GAP } from "@weftwork/syntax";
import type Ts from "typescript";
import { Places } from "./places.js";
import { programFor, type ProgramRequest } from "./programs.js";
import { TypeTable, type Summaries } from "./type-table.js";

export interface CheckRequest extends ProgramRequest, Summaries {
  questions: Questions | null | undefined;
  /** Is told of each file of the project that the answers depend on. */
  depend(file: string): void;
}

interface Answer {
  checked: Checked;
  used: Summary[];
  questions: Questions;
  /** An edited file is parsed anew, so the answer holds while these are the same objects. */
  dependencies: Ts.SourceFile[];
}

const COMPUTED_KEY = new RegExp(String.raw`[\w$)\]!]${GAP}(?:\?\.${GAP})?\[[^\]]`);

/** For the watchers that weave every file again after an edit, as esbuild's does. */
const answered = new WeakMap<Ts.SourceFile, Answer>();

/** Nothing where no pointcut asks about anything that the text has. TypeScript is not even loaded then. */
export function checkFile(request: CheckRequest): Checked | undefined {
  const { root, file, source, questions } = request;
  if (!questions || !mayAsk(questions, source)) return undefined;
  return asOwnWork(() => {
    const ts = loadTypeScript([path.join(root, "package.json"), file], 'Or remove "types": "checker" from the config.');
    const live = programFor(ts, request);
    const parsed = live.program.getSourceFile(toPosix(file));
    if (!parsed) return undefined;
    const dependencies = live.dependenciesOf(parsed);
    dependencies.forEach(({ fileName }) => request.depend(path.resolve(fileName)));
    const known = answered.get(parsed);
    const holds =
      known?.questions === questions &&
      known.dependencies.length === dependencies.length &&
      known.dependencies.every((it, n) => it === dependencies[n]);
    const answer = holds ? known : { questions, dependencies, ...ask(ts, live.program, parsed, request, questions) };
    answered.set(parsed, answer);
    answer.used.forEach(request.use);
    return answer.checked;
  });
}

function ask(
  ts: typeof Ts,
  program: Ts.Program,
  file: Ts.SourceFile,
  { root, summariesOf }: Summaries,
  questions: Questions,
): Pick<Answer, "checked" | "used"> {
  const used: Summary[] = [];
  const table = new TypeTable(ts, program, { root, summariesOf, use: (summary) => void used.push(summary) });
  const places = new Places(ts, program.getTypeChecker(), table, questions);
  places.walk(file);
  const answers = Object.entries(places.answers).map(([kind, all]) => [kind, byBytes(all, file.text)]);
  return { used, checked: { ...(Object.fromEntries(answers) as Places["answers"]), types: table.types } };
}

function mayAsk({ supertypes, ...names }: Questions, source: string): boolean {
  const maySpell = (pattern: string): boolean => pattern.split("*").every((part) => source.includes(part));
  // A key may be computed.
  const mayHide = COMPUTED_KEY.test(source) && names.calls.length + names.reads.length + names.writes.length > 0;
  return (
    (supertypes && /\b(extends|implements)\b/.test(source)) ||
    mayHide ||
    Object.values(names)
      .flat()
      .some((it) => it === "new" || maySpell(it))
  );
}

/** TypeScript counts UTF-16 units. The keys of an object that are numbers come in ascending order. */
function byBytes(answers: object, source: string): object {
  let [units, bytes] = [0, 0];
  const entries = Object.entries(answers).map(([offset, answer]): [number, unknown] => {
    bytes += Buffer.byteLength(source.slice(units, (units = Number(offset))));
    return [bytes, answer];
  });
  return Object.fromEntries(entries);
}
