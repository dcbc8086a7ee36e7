// The package under test, and functions that it has woven.
import { createRequire } from "node:module";
import path from "node:path";

const CONFIG = { include: ["subject.ts"], aspects: ["weftwork/aspects"] };

/** `folder` is that of a built `weftwork`. */
export function loadSubject(folder) {
  const require = createRequire(path.resolve(folder, "package.json"));
  const { run } = require("weftwork/testing");
  const factories = new Map();

  /** Each call of a factory defines the class anew, with caches and breakers of its own. */
  function factoryFor(compiler, names) {
    const decorators = names.map((name) => `@${name}({ ...options.${name} })`).join(" ");
    const source = `import { ${names.join(", ")} } from "weftwork/aspects";
      export function define(options, body) {
        class Subject {
          ${decorators} async run(key, more) { return body(this, key, more); }
        }
        return Subject.prototype.run;
      }`;
    return run(source, { compiler, config: CONFIG, filename: "subject.ts" });
  }

  return {
    aspects: require("weftwork/aspects"),
    /** Gives a function that has the annotations, and runs `body(this, ...args)`. */
    define(compiler, annotations, body) {
      const names = Object.keys(annotations);
      const key = [compiler, ...names].join();
      if (!factories.has(key)) factories.set(key, factoryFor(compiler, names));
      const { exports, trace } = factories.get(key);
      trace.length = 0;
      return exports.define(annotations, body);
    },
  };
}
