// The engine's globs mean what micromatch's do.
import fc from "fast-check";
import micromatch from "micromatch";
import { expect, test } from "vitest";
import { matchesGlobs } from "../packages/engine/src/index.ts";

const joined = (part, separator, maxLength) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const name = fc.constantFrom("a", "b", "ab", "ba", "a.ts", "b.js", "a.test.ts", ".a", ".b.ts", "src", "abab");
const segment = fc.constantFrom(
  ...["**", "*", "a", "src", "a*", "*b", "?", "a?", "*.ts", "*.*", ".*", ".a", "*.test.*", "[ab]", "[a-c]b", "[^a]a"],
  ...["{a,b}", "*.{ts,js}", "{a,src/b}", "@(a|b)", "+(ab)", "a?(b)", "a*(b|a)", "*.@(ts|js)", "(a|src)"],
);
// After a star, micromatch itself is not consistent on whether a last `**` may match nothing.
const glob = joined(segment, "/", 4).filter((text) => !/[*)}]\/\*\*$|\*\*\/\*\*/.test(text));
const file = joined(name, "/", 4);

test("a glob matches the same paths", () => {
  let matches = 0;
  const agrees = (pattern, path) => {
    matches += Number(micromatch.isMatch(path, pattern));
    return matchesGlobs([pattern], path) === micromatch.isMatch(path, pattern);
  };
  fc.assert(fc.property(glob, file, agrees), { seed: 1, numRuns: 20_000 });
  expect(matches).toBeGreaterThan(500);
});

test("a list with negations keeps the same paths", () => {
  const entry = fc
    .tuple(fc.constantFrom("", "!"), fc.constantFrom("**", "src/**", "**/*.ts", "**/*.test.*", "a/*"))
    .map((parts) => parts.join(""));
  const visible = file.filter((path) => !/(^|\/)\./.test(path));
  const agrees = (patterns, path) => matchesGlobs(patterns, path) === (micromatch([path], patterns).length === 1);
  fc.assert(fc.property(fc.array(entry, { minLength: 1, maxLength: 3 }), visible, agrees), { seed: 2, numRuns: 5000 });
});

test.each([
  ["src/!(*.test).ts", "src/a.ts"],
  ["src/!(*.test).ts", "src/a.test.ts"],
  ["./src/*", "src/a"],
  ["app/[id]/*", "app/[id]/page.tsx"],
  ["v{1..3}/*", "v2/a"],
  ["a\\?", "a?"],
  ["**", "../a"],
])("%s on %s", (pattern, path) => {
  expect(matchesGlobs([pattern], path)).toBe(micromatch.isMatch(path, pattern));
});

test("a glob that would make a backtracking matcher run for years is answered", () => {
  expect(matchesGlobs([`${"*a".repeat(50)}b/${"**/a/".repeat(50)}b`], `${"a".repeat(200)}b/${"a/".repeat(200)}c`)).toBe(
    false,
  );
});
