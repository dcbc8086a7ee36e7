// Finds what a project's code says of a type's name. Only a file whose text allows a "yes" is parsed, and the engine is
// asked first where it can tell, as that spares loading a parser.
import type * as t from "@babel/types";
import { codeOf } from "@weftwork/components";
import type { Project } from "@weftwork/config";
import { WeftworkError, type Description, type Home } from "@weftwork/engine";
import { listSourceFiles, readText, remember } from "@weftwork/files";
import { GAP, mayHave, nameOf, nodesIn, nodesOfSource } from "@weftwork/syntax";

/** The file that last gave a "yes" to each search. A watcher tries it first, and so need not list the project at each edit. */
const witnesses = new WeakMap<Project, Map<string, string>>();

export class TypeSearch {
  constructor(
    private readonly project: Project,
    private readonly name: string,
  ) {}

  /** Also one that is a global: it is assigned to the name, or a variable of the name is only declared. */
  isClass(): boolean {
    const isClass = (node: t.Node): boolean => {
      if (node.type === "VariableDeclarator")
        return nameOf(node.id) === this.name && (!node.init || node.init.type === "ClassExpression");
      if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression")
        return nameOf(node.left.property) === this.name && node.right.type === "ClassExpression";
      return this.declares(node, "ClassDeclaration", "ClassExpression");
    };
    return (
      this.hasNode(["class|var|let|const", this.name], isClass) || this.hasNode([this.name, "=", "class"], isClass)
    );
  }

  mayBeInterfaceOrAlias(): boolean {
    return this.someCode(["interface|type", this.name], () => true);
  }

  isInterfaceOrAlias(): boolean {
    const declares = (node: t.Node): boolean => this.declares(node, "TSInterfaceDeclaration", "TSTypeAliasDeclaration");
    return this.hasNode(["interface|type", this.name], declares);
  }

  /** As an identifier, or in a type of JSDoc. */
  isNamed(): boolean {
    const { name } = this;
    const isAtTopLevel = ({ outline }: Description): boolean =>
      outline.declared.includes(name) || outline.imports.some(([local]) => local === name);
    const names = (node: t.Node | t.Comment): boolean =>
      node.type === "CommentBlock"
        ? mayHave(node.value, String.raw`@\w+\s*\{[^@]*\b${name}`)
        : (node.type === "Identifier" || node.type === "JSXIdentifier") && node.name === name;
    return this.hasDescription([name], isAtTopLevel) || this.hasNode([name], names);
  }

  isImplemented(): boolean {
    const extendsIt = ({ summaries }: Description): boolean => {
      const nameAt = (home: Home): unknown =>
        home.form === "import" ? home.export : home.form === "file" && summaries[home.id ?? -1]?.name;
      return summaries.some(({ supertypes }) => supertypes.some((home) => nameAt(home) === this.name));
    };
    const isSupertype = (node: t.Node): boolean =>
      node.type === "TSExpressionWithTypeArguments" && nodesIn(node.expression).some((it) => nameOf(it) === this.name);
    return this.hasDescription(["implements|extends"], extendsIt) || this.hasNode(["implements|extends"], isSupertype);
  }

  /** Whether a literal is given the type: by a cast, a variable's type or a function's. */
  hasPlainObject(): boolean {
    const isIt = (type: t.Node | null | undefined): boolean =>
      nodesIn(type).some((node) => node.type === "TSTypeReference" && nameOf(node.typeName) === this.name);
    const isLiteral = (node: t.Node | null | undefined): boolean =>
      node?.type === "ObjectExpression" || node?.type === "ArrayExpression";
    const typesLiteral = (node: t.Node): boolean => {
      if (node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression") return isIt(node.typeAnnotation);
      if (node.type === "VariableDeclarator") return isLiteral(node.init) && isIt(node.id);
      if (node.type === "AssignmentPattern") return isLiteral(node.right) && isIt(node.left);
      if (node.type === "ClassProperty" || node.type === "ClassPrivateProperty")
        return isLiteral(node.value) && isIt(node.typeAnnotation);
      if (!("returnType" in node && "body" in node && isIt(node.returnType))) return false;
      return (
        isLiteral(node.body) || nodesIn(node.body).some((it) => it.type === "ReturnStatement" && isLiteral(it.argument))
      );
    };
    const literal = `${GAP}[[{(]`;
    const beforeLiteral = String.raw`(?=[^=;(){}]*(?:=>?${literal}|\{[^]*?\breturn${literal}))`;
    const typed = String.raw`(?<!(?:implements|extends|interface) )${this.name}${beforeLiteral}`;
    return this.hasNode([`(?:satisfies|as)${GAP}${this.name}|${typed}`], typesLiteral);
  }

  private declares(node: t.Node, ...types: t.Node["type"][]): boolean {
    return types.includes(node.type) && "id" in node && nameOf(node.id) === this.name;
  }

  private hasNode(tokens: string[], test: (node: t.Node) => boolean): boolean {
    return this.someCode(tokens, (file, source) => nodesOfSource(file, source).some(test));
  }

  private hasDescription(tokens: string[], test: (description: Description) => boolean): boolean {
    return this.someCode(tokens, (file, source) => {
      try {
        return test(this.project.config.describe(this.project.pathOf(file), source));
      } catch (error) {
        if (error instanceof WeftworkError) return false;
        throw error;
      }
    });
  }

  /** `tokens` are for the prefilter. */
  private someCode(tokens: string[], test: (file: string, source: string) => boolean): boolean {
    const { project } = this;
    const holds = (file: string): boolean => {
      const text = readText(file);
      if (!text?.includes(this.name) || !mayHave(text, ...tokens)) return false;
      return codeOf(file, text).some(({ name, source }) => test(name, source));
    };
    const key = [this.name, ...tokens].join();
    const known = witnesses.get(project) ?? new Map<string, string>();
    const last = known.get(key);
    if (last !== undefined && holds(last)) return true;
    const found = remember(project, "files with types", () => filesWithTypes(project)).find(holds);
    if (found !== undefined) witnesses.set(project, known.set(key, found));
    return found !== undefined;
  }
}

function filesWithTypes(project: Project): string[] {
  const own = new Set(listSourceFiles(project.root));
  return [...own, ...project.includedFiles((file) => !own.has(file))];
}
