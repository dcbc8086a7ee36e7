// What all the threads of one program have in common.
import { currentEnvironment } from "@weftwork/config";
import { commandDriver, type Driver } from "@weftwork/project";
import type { Settings } from "@weftwork/transform";

export interface Program extends Settings {
  /** The working directory at the start. The program may change it. */
  cwd: string;
  /** The folder of the entry's config, which holds for files that have none above them. */
  home: string;
}

let driver: Driver | undefined;

/** One that has woven nothing yet. */
export function newDriver({ config, cwd, home }: Program): Driver {
  return commandDriver(config, { cwd, home });
}

/** A thread has one program, and one driver. */
export function driverOf(program: Program): Driver {
  driver ??= newDriver(program);
  // The program may have set NODE_ENV since the last file.
  driver.environment = currentEnvironment();
  return driver;
}
