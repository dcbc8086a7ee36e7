// The parts of Vite's config that the adapter reads.
import type { Aliases } from "../bundler/resolution.js";

export interface OptimizeDeps {
  include?: string[];
  exclude?: string[];
  noDiscovery?: boolean;
}

export interface UserConfig {
  root?: string;
  plugins?: unknown;
  test?: { projects?: unknown[] };
}

interface BundlerOptions {
  rollupOptions?: { plugins?: unknown };
  rolldownOptions?: { plugins?: unknown };
}

export interface EnvironmentOptions {
  build?: BundlerOptions;
  consumer?: "client" | "server";
  define?: object;
  resolve?: { external?: string[] | true };
  optimizeDeps?: OptimizeDeps;
}

export interface ResolvedConfig {
  root: string;
  command: "serve" | "build";
  mode: string;
  appType?: string;
  define?: object;
  resolve: { alias?: Aliases; conditions?: string[] };
  optimizeDeps: OptimizeDeps;
  ssr: { external?: string[] | true; noExternal?: unknown; optimizeDeps?: OptimizeDeps };
  build: BundlerOptions & { ssr?: unknown; manifest?: unknown; ssrManifest?: unknown; watch?: unknown };
  /** Set where one command builds all the environments. */
  builder?: object;
  /** Vite 5 has none. */
  environments?: Record<string, EnvironmentOptions>;
  logger: { warn(message: string): void; error(message: string): void };
}

export function environmentsOf({ environments, optimizeDeps, ssr }: ResolvedConfig): [string, EnvironmentOptions][] {
  if (environments) return Object.entries(environments);
  return [
    ["client", { consumer: "client", optimizeDeps }],
    ["ssr", { consumer: "server", resolve: ssr, optimizeDeps: { noDiscovery: true, ...ssr.optimizeDeps } }],
  ];
}
