// Which parts of a function's arguments and result are secret. It is worked out once for each function.
import { classesNamed, type JoinPoint, type Parameter, type Signature } from "weftwork";
import { isPattern } from "../calls/call.js";
import { isHidden, markOf, maskOf, maskOfName, maskOfPrototype, merge, type Mask } from "./marks.js";
import { secretNames, type SecretNames } from "./names.js";

export interface CallMasks {
  /** A parameter that is a pattern has its position as its name. */
  parameters: { name: string; rest?: boolean; mask: Mask | undefined }[];
  /** For arguments that have no parameter. */
  surplus: Mask | undefined;
  result: Mask | undefined;
  /** For the result of a function such as `createAccessToken`, unless its `@Redact` says what is secret in that. */
  resultByName: Mask | undefined;
}

/** The masks, with all that they depend on and that can change: a class may be loaded after the first call. */
interface Known {
  masks: CallMasks;
  names: SecretNames;
  typeNames: string[];
  classes: unknown[];
}

const known = /* @__PURE__ */ new WeakMap<Signature, Known>();

export function masksOf(jp: JoinPoint): CallMasks {
  const { signature } = jp;
  const names = secretNames();
  const last = known.get(signature);
  if (last?.names === names && hasSameClasses(last)) return last.masks;

  const types = [signature.returnType, ...signature.parameters.map(({ type }) => type)];
  const typeNames = types.flatMap(typeNamesIn);
  const masks = findMasks(jp);
  known.set(signature, { masks, names, typeNames, classes: typeNames.flatMap(classesNamed) });
  return masks;
}

function hasSameClasses({ typeNames, classes }: Known): boolean {
  let count = 0;
  for (const name of typeNames) {
    for (const type of classesNamed(name)) if (type !== classes[count++]) return false;
  }
  return count === classes.length;
}

function findMasks(jp: JoinPoint): CallMasks {
  const { signature } = jp;
  const given = jp.annotation<object>("Redact");
  const ofFunction = given && maskOf(given);
  const whole = isHidden(ofFunction) ? ofFunction : undefined;
  const markOfResult = whole ?? ofFunction?.inner?.get("result");
  return {
    parameters: signature.parameters.map((parameter, position) => ({
      name: isPattern(parameter.name) ? String(position) : parameter.name,
      rest: parameter.rest,
      mask: maskOfParameter(parameter, signature, ofFunction),
    })),
    surplus: whole,
    result: whole ?? merge(markOfResult, maskOfType(signature.returnType)),
    resultByName: markOfResult ? undefined : maskOfName(signature.name),
  };
}

function maskOfParameter(parameter: Parameter, signature: Signature, ofFunction: Mask | undefined): Mask | undefined {
  const { name, type, annotations } = parameter;
  const own = markOf(annotations);
  const marks = [
    own,
    // A path on a parameter may start with its name, as one on the function does.
    own?.inner?.get(name),
    maskOfType(type),
    // A path may start with a name that a parameter takes out of its object.
    name.startsWith("{") || isHidden(ofFunction) ? ofFunction : ofFunction?.inner?.get(name),
  ];
  const marked = marks.reduce(merge, undefined);
  if (isHidden(marked) || isPattern(name)) return marked;
  const ofSetter = isNewValue(parameter, signature) ? maskOfName(signature.name) : undefined;
  return maskOfName(name) ?? ofSetter ?? marked;
}

/** As in `set password(text)`, `setPassword(text)` or `setCookie(name, value)`. */
function isNewValue(parameter: Parameter, { name, modifiers, parameters }: Signature): boolean {
  const isSetter = modifiers.includes("set") || /^[#_]?set[A-Z_]/.test(name);
  return isSetter && (parameters.length === 1 || parameter.name === "value");
}

/** For an object that is no instance of the class that is written as its type, as parsed JSON is not. */
function maskOfType(type: string | undefined): Mask | undefined {
  const classes = typeNamesIn(type).flatMap(classesNamed);
  return classes.map(({ prototype }) => maskOfPrototype(prototype as object)).reduce(merge, undefined);
}

function typeNamesIn(type = ""): string[] {
  return type.match(/[A-Z][\w$]*/g) ?? [];
}
