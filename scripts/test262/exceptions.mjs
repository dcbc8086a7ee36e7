// The tests that may fail woven. Each is under an exception of the promise in docs/guarantees.md.
const TICKS = "counts microtask ticks, which after and around advice add to on async code";

/** @type {[RegExp, string][]} */
const EXCEPTIONS = [
  [/^expressions\/await\/(async-await|async-generator|for-await-of)-interleaved\.js$/, TICKS],
  [
    /^statements\/async-generator\/(return-undefined-implicit-and-explicit|yield(-star)?-return-then-getter-ticks)\.js$/,
    TICKS,
  ],
  [/^statements\/for-await-of\/ticks-with-/, TICKS],
  [/^statements\/for-await-of\/async-from-sync-iterator-continuation-abrupt-completion-get-constructor\.js$/, TICKS],
  [/^expressions\/addition\/S11\.6\.1_A3\.2_T1\.2\.js$/, "compares the source text of two functions"],
];

/**
 * Why the test is allowed to fail woven, if it is.
 * @param {string} name
 */
export function exceptionFor(name) {
  return EXCEPTIONS.find(([pattern]) => pattern.test(name))?.[1];
}
