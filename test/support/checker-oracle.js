// What TypeScript's own checker says of a project's calls, writes and classes. It shares no code with Weftwork.
import path from "node:path";
import ts from "typescript";

export function oracleOf(folder) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const parsed = ts.getParsedCommandLineOfConfigFile(path.join(folder, "tsconfig.json"), undefined, host);
  const program = ts.createProgram(parsed.fileNames, parsed.options);
  const checker = program.getTypeChecker();
  const relative = (node) => path.relative(folder, node.getSourceFile().fileName).replaceAll("\\", "/");

  const nodes = [];
  const visit = (node) => void (nodes.push(node), node.forEachChild(visit));
  for (const file of program.getSourceFiles())
    if (!file.isDeclarationFile && relative(file).startsWith("src/")) visit(file);

  function placeOf(node) {
    const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    return `${relative(node)}:${line + 1}:${character + 1}`;
  }
  const bare = (node) =>
    ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAssertionExpression(node)
      ? bare(node.expression)
      : node;
  const keyOf = (access) => access.name ?? bare(access.argumentExpression);
  const isAccess = (node) => ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

  /** Whether some value of the type is declared to be a `name`. */
  function isA(given, name, seen = new Set()) {
    const type = checker.getBaseConstraintOfType(given) ?? given;
    if (seen.has(type)) return false;
    seen.add(type);
    const symbol = type.getSymbol();
    const clauses = symbol?.declarations?.flatMap((it) => it.heritageClauses ?? []) ?? [];
    const isView = /^(Readonly|Partial|Required|Pick|Omit)$/.test(type.aliasSymbol?.name);
    const others = [
      ...(type.isUnionOrIntersection() ? type.types : []),
      ...(isView ? [type.aliasTypeArguments[0]] : []),
      ...clauses.flatMap(({ types }) => types.map((it) => checker.getTypeAtLocation(it))),
    ];
    return symbol?.name === name || others.some((it) => isA(it, name, seen));
  }
  function isUntyped(given) {
    const type = checker.getBaseConstraintOfType(given) ?? given;
    return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter)) !== 0;
  }
  /** `certain` must match. `untyped` may, as only a run-time test can tell. */
  function byReceiver(accesses, name) {
    const placesWhere = (holds) =>
      accesses.filter((it) => holds(checker.getTypeAtLocation(it.expression))).map((it) => placeOf(keyOf(it)));
    return { certain: placesWhere((type) => isA(type, name)), untyped: placesWhere(isUntyped) };
  }
  const callees = nodes.filter(ts.isCallExpression).map((it) => bare(it.expression));
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;

  return {
    calls: (name) => byReceiver(callees.filter(isAccess), name),
    writes(name) {
      const targets = nodes.flatMap((node) => {
        const kind = node.operatorToken?.kind;
        if (kind >= FirstAssignment && kind <= LastAssignment) return bare(node.left);
        return [PlusPlusToken, MinusMinusToken].includes(node.operator) && node.operand ? bare(node.operand) : [];
      });
      const { certain, untyped } = byReceiver(targets.filter(isAccess), name);
      const isField = (it) =>
        (ts.isPropertyDeclaration(it) && it.initializer) || ts.isParameterPropertyDeclaration(it, it.parent ?? it);
      const classOf = (it) => checker.getTypeAtLocation(ts.findAncestor(it, ts.isClassLike));
      const fields = nodes.filter((it) => isField(it) && isA(classOf(it), name));
      return { certain: [...certain, ...fields.map((it) => placeOf(it.name))], untyped };
    },
    methods(name) {
      const isFunction = (it) => it && (ts.isArrowFunction(bare(it)) || ts.isFunctionExpression(bare(it)));
      const members = nodes.filter(
        (it) => (ts.isMethodDeclaration(it) && it.body) || (ts.isPropertyDeclaration(it) && isFunction(it.initializer)),
      );
      const own = members.filter((it) => ts.isClassLike(it.parent) && isA(checker.getTypeAtLocation(it.parent), name));
      return { certain: own.map((it) => placeOf(it.name.expression ?? it.name)), untyped: [] };
    },
    /** Calls of what the files of a folder declare. */
    callsInto(inside) {
      const declarationsOf = (callee) => {
        const symbol = checker.getSymbolAtLocation(isAccess(callee) ? keyOf(callee) : callee);
        return (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
      };
      const named = callees.filter((it) => isAccess(it) || ts.isIdentifier(it));
      const nameOf = (it) => placeOf(isAccess(it) ? keyOf(it) : it);
      const untyped = named.filter((it) => isAccess(it) && isUntyped(checker.getTypeAtLocation(it.expression)));
      const into = named.filter((it) => declarationsOf(it).some((each) => relative(each).startsWith(inside)));
      return { certain: into.map(nameOf), untyped: untyped.map(nameOf) };
    },
  };
}
