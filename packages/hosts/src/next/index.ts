// Next.js strips types before an SWC plugin runs, so under both of its bundlers a loader weaves first.
import { Driver } from "@weftwork/project";
import type { LoaderOptions, Options } from "../options.js";
import { report } from "../report.js";

const LOADER = "weftwork/loader";

interface WebpackConfig {
  module: { rules: unknown[] };
}

/** The parts of Next.js's config that are added to. */
interface NextConfig {
  webpack?: ((config: WebpackConfig, context: object) => WebpackConfig) | null;
  turbopack?: { rules?: object };
  compiler?: { runAfterProductionCompile?(metadata: object): Promise<void> };
  transpilePackages?: string[];
}

/** Wraps the config of Next.js, or the function that gives it: `export default withWeftwork(nextConfig)`. */
export function withWeftwork<Config extends object = object>(config?: Config, options: Options = {}): Config {
  if (typeof config !== "function") return extend(config ?? {}, options) as Config;
  const given = config as (...args: unknown[]) => NextConfig | Promise<NextConfig>;
  return (async (...args: unknown[]) => extend(await given(...args), options)) as Config;
}

function extend(config: NextConfig, options: Options): NextConfig {
  const driver = new Driver(options);
  const project = driver.validProject();
  // The dev server has no end.
  if (process.env.NODE_ENV === "development") report(driver.verdict({}));
  const packages = project?.includedPackages() ?? [];
  const use = { loader: LOADER, options: { options, stamp: project?.stamp ?? "" } satisfies LoaderOptions };
  return {
    ...config,
    // The server would otherwise load them past the bundler.
    ...(packages.length > 0 && { transpilePackages: [...(config.transpilePackages ?? []), ...packages] }),
    turbopack: {
      ...config.turbopack,
      rules: {
        "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}": {
          loaders: [use],
          ...(packages.length === 0 && { condition: { not: "foreign" } }),
        },
        ...config.turbopack?.rules,
      },
    },
    webpack(webpackConfig, context) {
      const exclude = packages.length === 0 ? /[\\/]node_modules[\\/]/ : undefined;
      webpackConfig.module.rules.push({ enforce: "pre", test: /\.(?:[cm]?[jt]s|[jt]sx)$/, exclude, use: [use] });
      return config.webpack ? config.webpack(webpackConfig, context) : webpackConfig;
    },
    compiler: {
      ...config.compiler,
      async runAfterProductionCompile(metadata) {
        // The loader ran in other processes, so the disk decides.
        report(driver.verdict({}));
        await config.compiler?.runAfterProductionCompile?.(metadata);
      },
    },
  };
}
