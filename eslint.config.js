import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import * as espree from "espree";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/dist", "target", "**/.weftwork"]),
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
        "@typescript-eslint/no-namespace",
        "@typescript-eslint/no-require-imports",
        "@typescript-eslint/no-unsafe-function-type",
        "@typescript-eslint/no-unused-expressions",
        "@typescript-eslint/no-unused-vars",
        "@typescript-eslint/prefer-namespace-keyword",
        "constructor-super",
        "getter-return",
        "no-constant-condition",
        "no-fallthrough",
        "no-unsafe-optional-chaining",
        "no-unused-labels",
        "no-dupe-args",
        "no-empty",
        "no-redeclare",
        "no-shadow-restricted-names",
        "no-this-before-super",
        "no-unreachable",
        "no-with",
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
  // TypeScript's parser refuses some valid JavaScript.
  { files: ["fixtures/_transparency/**"], languageOptions: { parser: espree } },
  { files: ["**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
);
