// ts-loader checks types at the end of a build, in the last text that it was given for each file. So once it has compiled
// the woven text it is given the source, and its errors and declarations are those of the unwoven project.

type Callback = (error: Error | null, ...output: unknown[]) => void;

export interface LoaderChain {
  loaders?: { path?: string; options?: unknown; normal?: (this: LoaderChain, ...input: unknown[]) => unknown }[];
  async(): Callback;
  emitWarning(warning: Error): void;
  addDependency(file: string): void;
  getDependencies(): string[];
}

export function showSourceToTsLoader(context: LoaderChain, source: string): void {
  const loader = context.loaders?.find(({ path }) => /[\\/]ts-loader[\\/]/.test(path ?? ""));
  const options = Object(loader?.options) as Record<string, unknown>;
  if (!loader || options.transpileOnly || options.happyPackMode) return;
  // `normal` is in no public API.
  if (!Object.getOwnPropertyDescriptor(loader, "normal")?.configurable) {
    const message =
      "This version of the bundler does not show its loaders' functions, so ts-loader checks the types of woven code.\n" +
      "  Set its option transpileOnly and check the types with tsc, or update Weftwork.";
    return context.emitWarning(Object.assign(new Error(message), { stack: "" }));
  }
  let compile = loader.normal;
  // It forgets what earlier loaders have read, such as the config.
  const dependencies = context.getDependencies();
  function compileBoth(this: LoaderChain, ...input: unknown[]): void {
    const done = this.async();
    const endingWith = (callback: Callback): LoaderChain =>
      Object.create(this, { async: { value: () => callback } }) as LoaderChain;
    const restore: Callback = (...result) => {
      const finish = (): void => {
        dependencies.forEach((file) => this.addDependency(file));
        done(...result);
      };
      compile?.call(endingWith(finish), source);
    };
    compile?.call(endingWith(restore), ...input);
  }
  // Rspack sets this just before each use.
  Object.defineProperty(loader, "normal", {
    get: () => compileBoth,
    set: (given: typeof compile) => (compile = given),
  });
}
