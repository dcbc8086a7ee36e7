// Babel compiles parameter decorators only through babel-plugin-transform-typescript-metadata, which also calls
// `Reflect.metadata` whether or not that exists or is wanted. This follows it, and makes those calls as `tsc` does.
import type * as Babel from "@babel/core";

export function typeMetadata(isWanted: boolean): Babel.PluginItem {
  return ({ types: t }: typeof Babel): Babel.PluginObj => ({
    visitor: {
      Program(program): void {
        program.traverse({
          Decorator(decorator): void {
            const call = decorator.node.expression;
            if (call.loc || call.type !== "CallExpression" || !t.matchesPattern(call.callee, "Reflect.metadata"))
              return;
            if (!isWanted) return decorator.remove();
            const guarded = t.optionalCallExpression(call.callee as Babel.types.Expression, call.arguments, true);
            decorator.node.expression = t.logicalExpression(
              "??",
              guarded,
              t.arrowFunctionExpression([], t.blockStatement([])),
            );
          },
        });
        // Imports that only the removed calls used are types again.
        program.scope.crawl();
      },
    },
  });
}
