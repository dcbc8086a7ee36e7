// The private parts of Node's loader for `require`. No public hook comes after those of ts-node and the like, which use these.
import Module from "node:module";
import { WeftworkError } from "@weftwork/engine";

export interface CommonJsModule {
  _compile: (this: CommonJsModule, code: string, file: string, format?: string) => unknown;
}

export type ExtensionHandler = (module: CommonJsModule, file: string) => void;

export interface CommonJsLoader {
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...others: unknown[]): string;
  _extensions: { ".js": ExtensionHandler; [extension: string]: ExtensionHandler | undefined };
  prototype: CommonJsModule;
}

/** Throws if one of the parts is gone. */
export function commonJsLoader(): CommonJsLoader {
  const loader = Module as unknown as Partial<CommonJsLoader>;
  requirePart("Module._resolveFilename", loader._resolveFilename);
  requirePart('Module._extensions[".js"]', loader._extensions?.[".js"]);
  requirePart("Module.prototype._compile", loader.prototype?._compile);
  return loader as CommonJsLoader;
}

/** For a function of Node's that its manual does not promise. */
export function requirePart(name: string, part: unknown): void {
  if (typeof part === "function") return;
  throw WeftworkError.at(
    "host-setup",
    `Node ${process.versions.node}`,
    `${name} is missing, and Weftwork needs it to weave a program as it loads.`,
    "Update Weftwork, or weave ahead of time with `weftwork build`.",
  );
}
