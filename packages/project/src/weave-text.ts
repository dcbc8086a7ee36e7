import { isComponent } from "@weftwork/files";
import { weaveComponent } from "./weave-component.js";
import { weaveScript, type TextInput, type WovenFile } from "./weave-script.js";

/** Weaves a file of any kind, and compiles nothing. Throws the errors in the file. */
export function weaveText(input: TextInput): WovenFile {
  return isComponent(input.filename) ? weaveComponent(input) : weaveScript(input);
}
