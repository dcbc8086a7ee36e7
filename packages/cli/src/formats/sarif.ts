// `weftwork check --format sarif`: SARIF 2.1.0, as code scanning takes it.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Diagnostic, Location } from "@weftwork/engine";
import { pathFrom } from "@weftwork/files";
import type { Files } from "./files.js";

const ROOT = "PROJECTROOT";

export function sarifOf(diagnostics: Diagnostic[], files: Files): object {
  const { version } = createRequire(import.meta.url)("weftwork/package.json") as { version: string };
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const run = {
    tool: { driver: { name: "Weftwork", version, rules: codes.map((id) => ({ id })) } },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(`${files.root}/`).href } },
    columnKind: "unicodeCodePoints",
    results: diagnostics.map((found) => ({ ...resultOf(found, files), ruleIndex: codes.indexOf(found.code) })),
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
}

function resultOf({ code, severity, cause, remedy, location, related, fix }: Diagnostic, files: Files): object {
  const artifactOf = ({ file }: Location): object => ({
    uri: pathFrom(files.root, files.resolve(file)).split("/").map(encodeURIComponent).join("/"),
    uriBaseId: ROOT,
  });
  const physical = (it: Location): object => ({ artifactLocation: artifactOf(it), region: regionOf(it) });
  const replacements = fix && [{ deletedRegion: regionOf(fix.location), insertedContent: { text: fix.text } }];
  return {
    ruleId: code,
    level: severity,
    message: { text: `${cause} ${remedy}`.trim() },
    locations: [{ physicalLocation: physical(location) }],
    relatedLocations: related.map((it, id) => ({
      id,
      physicalLocation: physical(it.location),
      message: { text: it.label },
    })),
    fixes: fix ? [{ artifactChanges: [{ artifactLocation: artifactOf(fix.location), replacements }] }] : undefined,
  };
}

/** JSON leaves out what is undefined. */
function regionOf({ line, column, endLine, endColumn }: Location): object | undefined {
  if (line === null) return undefined;
  return {
    startLine: line,
    startColumn: column ?? undefined,
    endLine: endLine ?? undefined,
    endColumn: endColumn ?? undefined,
  };
}
