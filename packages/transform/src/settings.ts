export const COMPILERS = ["babel", "swc"] as const;
export const DECORATORS = ["legacy", "standard"] as const;

/** How a source file is turned into JavaScript. */
export interface Settings {
  config?: string;
  compiler?: (typeof COMPILERS)[number];
  decorators?: (typeof DECORATORS)[number];
  /** With false, `build` only weaves, and copies the other files. */
  compiles?: boolean;
  sourceMaps: boolean;
  /** The folder where `run` and `register` keep compiled files, if it is not the usual one. With false, they keep none. */
  cache?: string | false;
}

export function cacheSetting(given = process.env.WEFTWORK_CACHE ?? ""): Settings["cache"] {
  if (/^(off|no|false|0)$/i.test(given)) return false;
  return /^(on|yes|true|1|)$/i.test(given) ? undefined : given;
}
