import fs from "node:fs";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { readIfPresent } from "./files.js";
import { remember } from "./snapshot.js";

/** A reader sees the old content or the new, and never a part. An unchanged file is not touched, and gives false. */
export function writeAtomically(file: string, content: string | Uint8Array): boolean {
  if (fs.existsSync(file) && readIfPresent(file)?.equals(Buffer.from(content))) return false;
  const temporary = path.join(
    path.dirname(file),
    `.${process.pid}.${Math.random().toString(36).slice(2)}.weftwork.tmp`,
  );
  try {
    remember(writeAtomically, path.dirname(file), () => fs.mkdirSync(path.dirname(file), { recursive: true }));
    fs.writeFileSync(temporary, content);
    fs.renameSync(temporary, file);
    return true;
  } catch (error) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    const cause = `This cannot be written: ${(error as NodeJS.ErrnoException).code}.`;
    throw WeftworkError.at(
      "file-access",
      path.relative(process.cwd(), file),
      cause,
      "Check that its folder is one that you may write to.",
    );
  }
}
