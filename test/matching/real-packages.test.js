// `weftwork match` with `"types": "checker"`, beside the checker's own answer on the sources of real packages.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { oracleOf } from "../support/checker-oracle.js";
import { project, root, succeed } from "../support/project.js";

const QUESTIONS = {
  calls: (name) => `call(* ${name}+.*(..))`,
  writes: (name) => `set(* ${name}+.*)`,
  methods: (name) => `execution(* ${name}+.*(..))`,
  callsInto: (folder) => `call(* '${folder}**'.*(..))`,
};

test.each([
  ["rxjs", { calls: "Subscription", writes: "Subscription", methods: "Observer", callsInto: "src/internal/util/" }],
  ["immer", { calls: "Immer", writes: "ImmerBaseState", methods: "Map", callsInto: "src/utils/" }],
])("%s: none is missed, and none is extra but where the receiver has no type", (name, subjects) => {
  const compilerOptions = { strict: true, target: "es2022", module: "esnext", moduleResolution: "bundler", types: [] };
  const files = {
    "tsconfig.json": { compilerOptions, include: ["src"] },
    "weftwork.config.json": { include: ["src/**/*.ts"], types: "checker" },
  };
  const scratch = project(files, { link: ["typescript"] });
  const filter = (file) => !/tsconfig.*json$|\.flow$/.test(file);
  fs.cpSync(path.join(root, "node_modules", name, "src"), path.join(scratch.folder, "src"), {
    recursive: true,
    filter,
  });
  const oracle = oracleOf(scratch.folder);

  for (const [question, subject] of Object.entries(subjects)) {
    const pointcut = QUESTIONS[question](subject);
    const { matches, undecided } = JSON.parse(succeed(scratch.weftwork("match", "--json", pointcut)));
    const placeOf = ({ file, line, column }) => `${file}:${line}:${column}`;
    const found = matches.map(placeOf);
    const { certain, untyped } = oracle[question](subject);
    expect.soft(certain.length, pointcut).toBeGreaterThan(3);
    expect
      .soft(
        {
          missed: certain.filter((place) => !found.includes(place)),
          extra: [...found, ...undecided.map(placeOf)].filter((it) => !certain.includes(it) && !untyped.includes(it)),
        },
        pointcut,
      )
      .toEqual({ missed: [], extra: [] });
  }
});
