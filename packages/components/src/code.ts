// The code of any file that can be woven, whether it is a component or not.
import { WeftworkError } from "@weftwork/engine";
import { isComponent } from "@weftwork/files";
import { scriptsOf } from "./scripts.js";

export interface Code {
  /** A file name that gives its dialect. */
  name: string;
  /** Its positions are the file's. */
  source: string;
}

/** There is none in a component that does not parse, which its compiler will report. */
export function codeOf(file: string, text: string): Code[] {
  if (!isComponent(file)) return [{ name: file, source: text }];
  try {
    return scriptsOf(file, file, text).map(({ source }) => ({ name: `${file}.ts`, source }));
  } catch (error) {
    if (error instanceof WeftworkError) return [];
    throw error;
  }
}
