import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["dist", "target", "**/.weftwork"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["packages/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // Fixtures are odd on purpose: they hold the forms of code that weaving must not disturb.
    files: ["fixtures/**"],
    languageOptions: { parser: typescript.parser, parserOptions: { ecmaFeatures: { jsx: true } } },
    rules: Object.fromEntries(
      [
        "@typescript-eslint/no-empty-object-type",
        "@typescript-eslint/no-explicit-any",
        "@typescript-eslint/no-require-imports",
        "@typescript-eslint/no-unused-expressions",
        "@typescript-eslint/no-unused-vars",
        "constructor-super",
        "no-empty",
        "no-undef",
        "no-unassigned-vars",
        "no-unsafe-finally",
        "no-unused-private-class-members",
        "no-useless-assignment",
        "prefer-const",
        "prefer-rest-params",
      ].map((rule) => [rule, "off"]),
    ),
  },
);
