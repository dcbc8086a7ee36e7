// What `--watch` does, for each command that has it.
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { isOnOtherDrive } from "@weftwork/files";

/** An editor's save can be several writes. */
const SETTLE_MILLISECONDS = 30;

/** `edited` lists the files whose content changed. There is none at first, and when files came or went. */
type Update = (edited?: string[]) => unknown;

interface Exceptions {
  /** Whether a change is the command's own doing. */
  skips?(file: string): boolean;
  /** A folder that it writes. */
  output?: string;
  /** Any file counts, and not only sources and JSON. */
  takesAll?: boolean;
}

/** Runs `update` at once and after each edit, never two at a time. A fault in the project is shown, and it goes on. */
export async function watchSources(
  roots: string[],
  update: Update,
  { skips, output, takesAll }: Exceptions,
): Promise<void> {
  const isHidden = (root: string, file: string): boolean =>
    isOnOtherDrive(file, root) ||
    path
      .relative(root, file)
      .split(path.sep)
      .some((name) => name === "node_modules" || name.startsWith("."));
  const ignored = (file: string): boolean =>
    roots.every((root) => isHidden(root, file)) || (output !== undefined && file === output);
  const watcher = (await import("chokidar")).watch(roots, { ignored, ignoreInitial: true });

  let events: [event: string, file: string][] = [["ready", ""]];
  let queue = new Promise<void>((resolve) => watcher.on("ready", resolve));
  let timer: NodeJS.Timeout | undefined;
  const flush = async (): Promise<void> => {
    const due = events;
    events = [];
    try {
      if (due.length > 0)
        await update(due.every(([event]) => event === "change") ? due.map(([, file]) => file) : undefined);
    } catch (error) {
      if (!(error instanceof WeftworkError)) throw error;
      console.error(error.message);
    }
  };
  queue = queue.then(flush);
  watcher.on("all", (event, file) => {
    if (!(takesAll || /\.([cm]?[jt]sx?|jsonc?)$/.test(file)) || skips?.(file)) return;
    events.push([event, file]);
    clearTimeout(timer);
    timer = setTimeout(() => (queue = queue.then(flush)), SETTLE_MILLISECONDS);
  });
}
