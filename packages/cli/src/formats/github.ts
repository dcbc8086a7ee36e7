// `weftwork check --format github`: the workflow commands that GitHub Actions shows as annotations.
import type { Diagnostic } from "@weftwork/engine";
import { pathFrom, realPath } from "@weftwork/files";
import type { Files } from "./files.js";

export function annotationOf({ severity, code, location, cause, remedy }: Diagnostic, files: Files): string {
  const { line, column, endLine, endColumn } = location;
  // GitHub wants paths from the repository's root, and columns only within one line.
  const file = pathFrom(realPath(process.env.GITHUB_WORKSPACE ?? process.cwd()), files.resolve(location.file));
  const columns = endLine === null || endLine === line ? { col: column, endColumn } : {};
  const properties = Object.entries({ file, line, endLine, ...columns, title: code })
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  return `::${severity} ${properties.join(",")}::${escape(`${cause}\n${remedy}`.trim(), /[%\r\n]/g)}`;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
