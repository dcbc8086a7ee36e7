// Bun's plugins, which serve both its bundler and its runtime. Neither follows a plugin's source maps.
import fs from "node:fs";
import path from "node:path";
import { currentEnvironment, definedEnvironment } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { isFile } from "@weftwork/files";
import type { Driver } from "@weftwork/project";
import { definedNames } from "../bundler/defined.js";
import { splitId } from "../bundler/ids.js";
import { report, withoutStack } from "../report.js";

interface Config {
  root?: string;
  define?: object;
  conditions?: string | string[];
  loader?: Record<string, string>;
  external?: string[];
  packages?: string;
}

export interface Loaded {
  contents: string;
  loader: string;
}

export interface PluginBuilder {
  /** The runtime has none of these three. */
  config?: Config;
  onStart?(callback: () => void): void;
  onEnd?(callback: (result: { success: boolean }) => void): void;
  onLoad(options: { filter: RegExp }, callback: (file: { path: string; loader?: string }) => Loaded | undefined): void;
}

export const SOURCE_FILTER = { filter: /\.[cm]?[jt]sx?(\?.*)?$/ };

/** As Bun has it by default. */
export function loaderOf(file: string): string {
  return /\.[cm]?ts$/.test(file) ? "ts" : file.endsWith(".tsx") ? "tsx" : "jsx";
}

export function setUp(driver: Driver, builder: PluginBuilder): void {
  const { define, loader: loaders, external = [], packages, conditions = [] } = builder.config ?? {};
  driver.environment = currentEnvironment(definedEnvironment(define, "Bun's define"));
  driver.defined = definedNames(define);
  driver.resolution = { conditions: [conditions].flat() };
  builder.onStart?.(() => driver.startPass());
  builder.onLoad(SOURCE_FILTER, ({ path: id }) => {
    const [file] = splitId(id);
    const loader = loaders?.[path.extname(file)] ?? loaderOf(file);
    if (!/^[jt]sx?$/.test(loader) || !isFile(file)) return undefined;
    try {
      const woven = driver.weave(file, fs.readFileSync(file, "utf8"), {
        imports: "bundled",
        sourceMap: false,
        keepsLines: true,
        isAsWritten: true,
        skipsTypes: true,
      });
      return woven?.output && { contents: woven.output.code, loader };
    } catch (error) {
      throw error instanceof WeftworkError ? withoutStack(error) : error;
    }
  });
  builder.onEnd?.(({ success }) => {
    driver.leavesOut(packages === "external" ? (driver.validProject()?.includedPackages() ?? []) : external);
    const found = success ? driver.verdict({ isWhole: true }) : [];
    driver.endPass();
    report(found);
  });
}
