export const COMPILERS = ["babel", "swc"] as const;
export const DECORATORS = ["legacy", "standard"] as const;

/** How a source file is turned into JavaScript. */
export interface Settings {
  config?: string;
  compiler: (typeof COMPILERS)[number];
  decorators?: (typeof DECORATORS)[number];
  sourceMaps: boolean;
  /** Where `run` and `register` keep compiled files: a folder, or `off`. */
  cache?: string;
}
