// What Weftwork asks of a file system. An editor gives one that has its unsaved text.
import fs from "node:fs";

export type FolderEntry = Pick<fs.Dirent, "name" | "isFile" | "isDirectory" | "isSymbolicLink">;

/** Each method may throw where it cannot read the path. */
export interface FileSystem {
  readFile(file: string): Buffer;
  readFolder(folder: string): FolderEntry[];
  /** Follows links. The times must change whenever a file's content or a folder's entries do. */
  stat(path: string): Pick<fs.Stats, "isFile" | "size" | "mtimeMs" | "ctimeMs"> | undefined;
  realPath(path: string): string;
}

export const disk: FileSystem = {
  readFile: (file) => fs.readFileSync(file),
  readFolder: (folder) => fs.readdirSync(folder, { withFileTypes: true }),
  stat: (path) => fs.statSync(path, { throwIfNoEntry: false }),
  realPath: (path) => fs.realpathSync.native(path),
};
