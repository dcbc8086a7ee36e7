// What all the threads of one program have in common.
import type { Project } from "@weftwork/config";
import type { Watch } from "@weftwork/modules";
import { projectFor, type Settings } from "@weftwork/transform";

export interface Program extends Settings {
  /** The working directory at the start. The program may change it. */
  cwd: string;
  /** The folder of the entry's config, which holds for files that have none above them. */
  home: string;
}

export function projectOf({ config, cwd, home }: Program, filename?: string, source?: string, watch?: Watch): Project {
  return projectFor(config, { cwd, home, filename, source, watch });
}
