// What `--watch` does, for each command that has it. The rule: once the disk is still, the last update has seen its last state.
// Each look at the disk comes before its update, so a save that the update may have missed is found by the next look.
import { WeftworkError } from "@weftwork/engine";
import { FileChanges, type Scope } from "./file-changes.js";

/** An editor's save can be several writes. */
const SETTLE_MILLISECONDS = 30;

/** `edited` lists the files whose content may have changed. There is none at first, and when files came or went. */
type Update = (edited?: string[]) => unknown;

/** Runs `update` at once and after each edit, never two at a time. A fault in the project is shown, and it goes on. */
export async function watchSources(scope: Scope, update: Update): Promise<never> {
  const files = new FileChanges(scope);
  let startsAfresh = true;
  for (;;) {
    const { edited, cameOrWent } = files.look();
    if (startsAfresh || cameOrWent || edited.length > 0) {
      startsAfresh = !(await completes(() => update(startsAfresh || cameOrWent ? undefined : edited)));
    }
    await files.mayHaveChanged();
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
  }
}

/** False where a file went as it was being read, as git removes a file before it writes the new one. */
async function completes(update: () => unknown): Promise<boolean> {
  try {
    await update();
  } catch (error) {
    const { code, path } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") {
      console.error(`${path}: This file went while it was being read. The next change starts all anew.`);
      return false;
    }
    if (!(error instanceof WeftworkError)) throw error;
    console.error(error.message);
  }
  return true;
}
