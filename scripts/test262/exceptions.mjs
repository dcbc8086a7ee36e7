// The tests that may fail woven. Each is under an exception of the promise in docs/guarantees.md.
const TICKS = "counts microtask ticks, which after and around advice add to on async code";
const SYNTAX = "has old syntax that SWC's parser refuses, so the build fails with a syntax error";

/** @type {[RegExp, string][]} */
const EXCEPTIONS = [
  [/^language\/expressions\/await\/(async-await|async-generator|for-await-of)-interleaved\.js$/, TICKS],
  [
    /^language\/statements\/async-generator\/(return-undefined-implicit-and-explicit|yield(-star)?-return-then-getter-ticks)\.js$/,
    TICKS,
  ],
  [/^language\/statements\/for-await-of\/ticks-with-/, TICKS],
  [
    /^language\/statements\/for-await-of\/async-from-sync-iterator-continuation-abrupt-completion-get-constructor\.js$/,
    TICKS,
  ],
  [/^language\/expressions\/addition\/S11\.6\.1_A3\.2_T1\.2\.js$/, "compares the source text of two functions"],
  [
    /^language\/arguments-object\/10\.6-13-a-[23]\.js$/,
    "asks for a function's caller, which is a stack frame; the build warns",
  ],
  [/^annexB\/language\/(expressions\/assignmenttargettype\/|statements\/for-in\/nonstrict-initializer)/, SYNTAX],
];

/**
 * Why the test is allowed to fail woven, if it is.
 * @param {string} name
 */
export function exceptionFor(name) {
  return EXCEPTIONS.find(([pattern]) => pattern.test(name))?.[1];
}
