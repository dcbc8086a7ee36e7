import type { Project } from "@weftwork/config";
import type { Watch } from "@weftwork/modules";
import type { TextInput } from "./weave-script.js";

export type Imports = Record<string, string>;

/** Another plugin has changed a file before the driver got it. */
export interface Change {
  project: Project;
  written: string;
  losesAdvice: boolean;
  /** The driver got code that is woven already. */
  isWoven: boolean;
}

/** What a host offers the driver, and asks of it, for one file. */
export interface FileHost extends Pick<TextInput, "isModule" | "sourceMap" | "keepsLines" | "constants"> {
  watch?: Watch;
  /** The default prints it. */
  warn?(message: string): void;
  /**
   * How woven code names the config's modules: for a host that follows imports itself, by their source files, or by the
   * specifiers that the function gives. The default is as the config does.
   */
  imports?: "bundled" | "sources" | ((project: Project) => Imports);
  /** The host runs the file at once, and imports what lies on another drive of Windows by its URL. */
  importsUrls?: boolean;
  /** The host checks no types in woven code. */
  skipsTypes?: boolean;
  /** The source is the file's own text, so no other plugin has changed it. */
  isAsWritten?: boolean;
  /** What the user is to do where another plugin has changed the file, and advice is lost by that. */
  remedy?: string;
  /** Whether to drop what another plugin made of the file, and weave it as it is written. */
  startsOver?(change: Change): boolean;
}
