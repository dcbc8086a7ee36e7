import type { Project } from "@weftwork/config";
import type { Watch } from "@weftwork/modules";
import type { ImportStyle } from "./imports.js";
import type { TextInput } from "./weave-script.js";

/** Another plugin has changed a file before the driver got it. */
export interface Change {
  project: Project;
  written: string;
  losesAdvice: boolean;
  /** The driver got code that is woven already. */
  isWoven: boolean;
}

/** What a host offers the driver, and asks of it, for one file. */
export interface FileHost extends ImportStyle, Pick<TextInput, "isModule" | "sourceMap" | "keepsLines" | "constants"> {
  watch?: Watch;
  /** The default prints it. */
  warn?(message: string): void;
  /** The host checks no types in woven code. */
  skipsTypes?: boolean;
  /** The source is the file's own text, so no other plugin has changed it. */
  isAsWritten?: boolean;
  /** What the user is to do where another plugin has changed the file, and advice is lost by that. */
  remedy?: string;
  /** Whether to drop what another plugin made of the file, and weave it as it is written. */
  startsOver?(change: Change): boolean;
}
