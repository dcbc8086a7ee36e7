// Turns TypeScript's types into the engine's: names, with the files that declare them and their supertypes.
import { isBuiltin } from "node:module";
import path from "node:path";
import { parseConfig, type CheckedShape, type CheckedType, type Summary } from "@weftwork/engine";
import {
  ancestors,
  isDependency,
  isFile,
  isInside,
  pathFrom,
  readIfPresent,
  realPath,
  remember,
  sourceOfOutput,
} from "@weftwork/files";
import type Ts from "typescript";

export interface Summaries {
  root: string;
  summariesOf(file: string): Summary[];
  /** Is told of each summary that the engine will look up. */
  use(summary: Summary): void;
}

const MAX_DEPTH = 4;
/** These give a view of their first argument. */
const VIEWS = /^(Readonly|Partial|Required|Pick|Omit|NonNullable)$/;

/** That of the workspace package which has the file, unless it is the project's own. */
function packageNameOf(file: string, root: string): string | undefined {
  return remember(packageNameOf, `${path.dirname(file)}\0${root}`, () => {
    const folder = ancestors(path.dirname(file)).find((it) => isFile(path.join(it, "package.json")));
    if (!folder || folder === root || isInside(root, folder)) return undefined;
    const manifest = path.join(folder, "package.json");
    return (parseConfig(manifest, readIfPresent(manifest) ?? "{}").value as { name?: string }).name;
  });
}

export class TypeTable {
  readonly types: CheckedType[] = [];
  private readonly positions = new Map<Ts.Symbol | string, number>();
  private readonly symbols: (Ts.Symbol | undefined)[] = [];
  private readonly checker: Ts.TypeChecker;

  constructor(
    private readonly ts: typeof Ts,
    private readonly program: Ts.Program,
    private readonly project: Summaries,
  ) {
    this.checker = program.getTypeChecker();
  }

  /** The members of a union, without `null` and `undefined`. None for a type that says nothing. */
  alternativesOf(given: Ts.Type): Ts.Type[] {
    const { checker, ts } = this;
    const type = given.flags & ts.TypeFlags.Instantiable ? checker.getBaseConstraintOfType(given) : given;
    if (!type || type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return [];
    const isNullish = (it: Ts.Type): boolean => (it.flags & (ts.TypeFlags.Null | ts.TypeFlags.VoidLike)) !== 0;
    if (!type.isUnion()) return [type];
    const parts = type.types.filter((it) => !isNullish(it)).map((it) => this.alternativesOf(it));
    return parts.some(({ length }) => length === 0) ? [] : parts.flat();
  }

  /** The type itself, then its supertypes and other types that have the property, and the files that declare that. */
  ownersOf(type: Ts.Type, name: string | undefined): number[] {
    const { checker } = this;
    const propertyOf = (it: Ts.Type): Ts.Symbol | undefined =>
      name === undefined ? undefined : checker.getPropertyOfType(checker.getApparentType(it), name);
    const having = type.isIntersection() ? type.types.filter(propertyOf) : [];
    const own = [
      ...this.aliasOf(type),
      ...(having.length > 0 ? having : [type]).flatMap((it) => this.namesOf(it)),
    ].reverse();
    const lineage = new Set(own);
    for (const position of lineage) this.types[position]?.supertypes.forEach((it) => lineage.add(it));
    const hasIt = (position: number): boolean => {
      const symbol = this.symbols[position];
      if (!symbol) return false;
      return (
        propertyOf(this.isStatic(type) ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol)) !==
        undefined
      );
    };
    const holders = propertyOf(type)?.declarations?.flatMap((it) => [...this.holderOf(it), this.fileOf(it)]) ?? [];
    return [...new Set([...own, ...[...lineage].filter(hasIt), ...holders])];
  }

  /** Whether it is the type of a class itself, and not of its instances. */
  isStatic(type: Ts.Type): boolean {
    const isOfClass = ((type.getSymbol()?.flags ?? 0) & this.ts.SymbolFlags.Class) !== 0;
    return isOfClass && ((type as Ts.ObjectType).objectFlags & this.ts.ObjectFlags.Anonymous) !== 0;
  }

  /** The classes and interfaces that a value of this type is an instance of. */
  namesOf(type: Ts.Type, depth = 0): number[] {
    const { checker, ts } = this;
    if (depth > MAX_DEPTH) return [];
    const inner = (it: Ts.Type): number[] => this.namesOf(it, depth + 1);
    if (type.flags & ts.TypeFlags.Instantiable) return this.alternativesOf(type).flatMap(inner);
    if (type.isIntersection()) return type.types.flatMap(inner);
    const [viewed] = VIEWS.test(type.aliasSymbol?.name ?? "") ? (type.aliasTypeArguments ?? []) : [];
    if (viewed) return inner(viewed);
    const word = this.wordOf(type);
    if (word)
      return [
        ...(checker.getApparentType(type) === type ? [] : inner(checker.getApparentType(type))),
        this.ofWord(word),
      ];
    if (checker.isTupleType(type)) return [this.ofWord("Array")];
    const symbol = type.getSymbol();
    if (symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum))
      return [this.ofSymbol(symbol)];
    const literal = symbol?.declarations?.find((it) => ts.isObjectLiteralExpression(it) || ts.isTypeLiteralNode(it));
    return literal ? this.named(literal) : this.aliasOf(type);
  }

  shapeOf(type: Ts.Type, depth = 0): CheckedShape {
    const { checker, ts } = this;
    if (depth > MAX_DEPTH) return "other";
    const inner = (it: Ts.Type): CheckedShape => this.shapeOf(it, depth + 1);
    const word = this.wordOf(type);
    if (word) return { named: [this.ofWord(word), []] };
    if (type.flags & ts.TypeFlags.EnumLike)
      return { named: [this.ofSymbol(checker.getBaseTypeOfLiteralType(type).symbol), []] };
    if (type.isUnion()) {
      // Literals count as their primitives, so `"a" | "b"` is one `string`.
      const parts = [...new Map(type.types.map(inner).map((it) => [JSON.stringify(it), it])).values()];
      return parts.length === 1 ? (parts[0] as CheckedShape) : { union: parts };
    }
    const isReference =
      type.flags & ts.TypeFlags.Object && (type as Ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    const given = isReference ? checker.getTypeArguments(type as Ts.TypeReference) : [];
    if (checker.isArrayType(type) && given[0]) return { array: inner(given[0]) };
    const name = checker.isTupleType(type) || this.isStatic(type) ? undefined : this.namesOf(type).at(-1);
    // The last argument of a class may be its `this`.
    const count = isReference ? (type as Ts.TypeReference).target.typeParameters?.length : 0;
    return name === undefined ? "other" : { named: [name, given.slice(0, count ?? 0).map(inner)] };
  }

  ofSymbol(symbol: Ts.Symbol): number {
    const known = this.positions.get(symbol);
    if (known !== undefined) return known;
    const declaration = symbol.declarations?.find(this.ts.isClassLike) ?? symbol.declarations?.[0];
    const name = (declaration && this.ts.getNameOfDeclaration(declaration)?.getText()) ?? symbol.name;
    const isClass = (symbol.flags & this.ts.SymbolFlags.Class) !== 0;
    const position = this.add(symbol, { name, isClass, ...(declaration && this.homeOf(declaration, name)) });
    this.symbols[position] = symbol;
    this.types[position]?.supertypes.push(
      ...this.supertypesOf(symbol)
        .flatMap((it) => this.namesOf(it))
        .filter((it) => it !== position),
    );
    return position;
  }

  /** The type with no name that holds the functions of a file. */
  fileOf(declaration: Ts.Node): number {
    const home = this.homeOf(declaration);
    return this.add(`${home.module} ${home.file}`, { name: "", ...home });
  }

  private ofWord(name: string): number {
    return this.add(name, { name });
  }

  private add(key: Ts.Symbol | string, type: Partial<CheckedType> & { name: string }): number {
    if (!this.positions.has(key))
      this.positions.set(key, this.types.push({ isClass: false, supertypes: [], ...type }) - 1);
    return this.positions.get(key) as number;
  }

  private wordOf({ flags }: Ts.Type): string | undefined {
    const { TypeFlags: is } = this.ts;
    if (flags & is.EnumLike) return undefined;
    const words = {
      string: is.StringLike,
      number: is.NumberLike,
      boolean: is.BooleanLike,
      bigint: is.BigIntLike,
      symbol: is.ESSymbolLike,
      void: is.Void,
      undefined: is.Undefined,
      null: is.Null,
      never: is.Never,
      any: is.Any,
      unknown: is.Unknown,
      object: is.NonPrimitive,
    };
    return Object.entries(words).find(([, flag]) => flags & flag)?.[0];
  }

  /** An alias of a class or an array is one more name for that, and its file declares none of the members. */
  private aliasOf({ aliasSymbol: alias, symbol }: Ts.Type): number[] {
    if (!alias || VIEWS.test(alias.name)) return [];
    const { Class, Interface } = this.ts.SymbolFlags;
    return [(symbol?.flags ?? 0) & (Class | Interface) ? this.ofWord(alias.name) : this.ofSymbol(alias)];
  }

  private supertypesOf(symbol: Ts.Symbol): Ts.Type[] {
    const { checker, ts } = this;
    if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias))) return [];
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (!type.isClassOrInterface()) return type.isIntersection() ? type.types : [];
    const clauses = symbol.declarations?.filter(ts.isClassLike).flatMap((it) => it.heritageClauses ?? []) ?? [];
    const implemented = clauses
      .filter(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)
      .flatMap(({ types }) => types);
    // A mixin's class has the type of its base only in the type of the whole class.
    const made = symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
    return [
      ...checker.getBaseTypes(type),
      ...implemented.map((it) => checker.getTypeAtLocation(it)),
      ...made.map((it) => it.getReturnType()),
    ];
  }

  /** The class, interface, alias or variable that a member is declared in. */
  private holderOf(member: Ts.Declaration): number[] {
    const holder = this.ts.isParameter(member) ? member.parent.parent : member.parent;
    if (!this.ts.isClassLike(holder) && !this.ts.isInterfaceDeclaration(holder)) return this.named(holder);
    const symbol = this.checker.getTypeAtLocation(holder).getSymbol();
    return symbol ? [this.ofSymbol(symbol)] : [];
  }

  /** The alias of a type literal, or the variable that an object literal is given to. */
  private named(literal: Ts.Node): number[] {
    const { ts } = this;
    if (!ts.isObjectLiteralExpression(literal) && !ts.isTypeLiteralNode(literal)) return [];
    const isWrapper = (it: Ts.Node): boolean =>
      ts.isIntersectionTypeNode(it) ||
      ts.isParenthesizedTypeNode(it) ||
      ts.isAsExpression(it) ||
      ts.isSatisfiesExpression(it);
    const holder = ts.findAncestor(literal.parent, (it) => !isWrapper(it));
    const isNaming = holder && (ts.isTypeAliasDeclaration(holder) || ts.isVariableDeclaration(holder));
    const symbol = isNaming ? this.checker.getSymbolAtLocation(holder.name) : undefined;
    return symbol ? [this.ofSymbol(symbol)] : [];
  }

  /** With a name, it also looks for the summary that has the class's annotations and members. */
  private homeOf(declaration: Ts.Node, name?: string): Pick<CheckedType, "file" | "module" | "id"> {
    const { ts, project } = this;
    const source = declaration.getSourceFile();
    if (this.program.isSourceFileDefaultLibrary(source)) return {};
    const ambient = ts.findAncestor(
      declaration,
      (it): it is Ts.ModuleDeclaration => ts.isModuleDeclaration(it) && ts.isStringLiteral(it.name),
    );
    const real = realPath(path.resolve(source.fileName));
    const file = sourceOfOutput(real) ?? real;
    const installed = /.*node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(source.fileName)?.[1];
    const module = ambient?.name.text ?? installed?.replace(/^([^@].*)__/, "@$1/") ?? packageNameOf(file, project.root);
    const home = {
      file: pathFrom(project.root, file),
      module: module && ambient && isBuiltin(module) ? module.replace(/^(node:)?/, "node:") : module,
    };
    if (name === undefined || isDependency(file)) return home;

    const namesakes = project.summariesOf(file).filter((it) => (it.declaration as { name: string }).name === name);
    const summary = namesakes[namesakes.length > 1 ? this.namesakesBefore(declaration, name) : 0];
    if (summary) project.use(summary);
    return { ...home, id: summary && Number(summary.key.split("#").at(-1)) };
  }

  /** Summaries list a file's classes and interfaces in the order of the source. */
  private namesakesBefore(declaration: Ts.Node, name: string): number {
    const { ts } = this;
    let count = 0;
    const visit = (node: Ts.Node): void => {
      if (node.pos >= declaration.pos) return;
      if (
        (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) &&
        ts.getNameOfDeclaration(node)?.getText() === name
      )
        count++;
      node.forEachChild(visit);
    };
    declaration.getSourceFile().forEachChild(visit);
    return count;
  }
}
