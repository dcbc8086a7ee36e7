// Turns the type of an advice's parameter into the pattern that its argument is tested against.
import type * as t from "@babel/types";
import { isGlobal } from "@weftwork/files";
import { nameOf } from "@weftwork/syntax";
import { declarationOf } from "./declarations.js";
import type { Module, Modules } from "@weftwork/modules";

const KEYWORDS = /^TS(String|Number|Boolean|BigInt|Symbol|Object|Null|Undefined)Keyword$/;

/** Gives nothing for a type that cannot be tested at run time, which then binds any value. */
export function typePattern(type: t.TSType, module: Module, modules: Modules, depth = 0): string | undefined {
  const inner = (child: t.TSType, home = module): string | undefined =>
    depth < 16 ? typePattern(child, home, modules, depth + 1) : undefined;
  switch (type.type) {
    case "TSParenthesizedType":
      return inner(type.typeAnnotation);
    case "TSFunctionType":
      return "function";
    case "TSArrayType":
      return `(${inner(type.elementType) ?? "*"})[]`;
    case "TSUnionType": {
      const parts = type.types.map((part) => inner(part));
      return parts.includes(undefined) ? undefined : `(${parts.join(" || ")})`;
    }
    case "TSTypeQuery":
      return declaredName(type.exprName, module, modules);
    case "TSTypeReference": {
      const [argument] = type.typeParameters?.params ?? [];
      // `Values<typeof Log>`
      if (argument?.type === "TSTypeQuery") return inner(argument);
      const written = nameOf(type.typeName) ?? "";
      const found = modules.findLocal(module, written);
      const declaration = declarationOf(found);
      if (declaration?.type === "TSTypeAliasDeclaration") return inner(declaration.typeAnnotation, found?.module);
      if (declaration?.type === "TSEnumDeclaration" || module.imports.get(written)?.module === "weftwork")
        return undefined;
      return found || module.imports.has(written) || isGlobal(written)
        ? declaredName(type.typeName, module, modules)
        : undefined;
    }
    default:
      return KEYWORDS.exec(type.type)?.[1]?.toLowerCase();
  }
}

function declaredName(name: t.Node, module: Module, modules: Modules): string | undefined {
  if (name.type === "TSQualifiedName") return name.right.name;
  const written = nameOf(name) ?? "";
  const candidates = [modules.findLocal(module, written)?.local, module.imports.get(written)?.name];
  return candidates.find((candidate) => candidate !== undefined && candidate !== "default") ?? written;
}
