import { loadProject, type Project } from "@weftwork/config";

/** As both compilers choose it by default. */
export const environment = process.env.NODE_ENV || "development";

/** `config` is the `--config` option. Without it, the config is the one nearest to `filename`. */
export function projectFor(config: string | undefined, filename?: string): Project {
  return loadProject({ options: config === undefined ? {} : { config }, cwd: process.cwd(), filename, environment });
}
