// Changes files. Windows refuses that while another program has one open, as a virus scanner does with each new file.
import fs from "node:fs";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { readIfPresent } from "./files.js";
import { toPosix } from "./paths.js";
import { remember } from "./snapshot.js";

/** What Windows says of a file that is open elsewhere. It says the same of one that is read-only. */
const BUSY_CODES = ["EPERM", "EBUSY", "EACCES"];
/** The waits between attempts, two seconds in all. */
const WAIT_MILLISECONDS = [5, 15, 30, 50, 100, 200, 200, 200, 400, 400, 400];

/** A reader sees the old content or the new, and never a part. An unchanged file is not touched, and gives false. */
export function writeAtomically(file: string, content: string | Uint8Array): boolean {
  if (hasContent(file, content)) return false;
  const folder = path.dirname(file);
  const temporary = path.join(folder, `.${process.pid}.${Math.random().toString(36).slice(2)}.weftwork.tmp`);
  try {
    remember(writeAtomically, folder, () => fs.mkdirSync(folder, { recursive: true }));
    fs.writeFileSync(temporary, content);
    retryWhileBusy(() => fs.renameSync(temporary, file));
    return true;
  } catch (error) {
    if (fs.existsSync(temporary)) removeFile(temporary);
    throw cannotBe("written", file, error);
  }
}

/** A file that is gone already is no fault. */
export function removeFile(file: string): void {
  try {
    retryWhileBusy(() => fs.unlinkSync(file));
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw cannotBe("removed", file, error);
  }
}

/** Sets the time of the file's last change. A file that is gone is no fault. */
export function touchFile(file: string, time: Date): void {
  try {
    retryWhileBusy(() => fs.utimesSync(file, time, time));
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw cannotBe("touched", file, error);
  }
}

/** False too for a file that cannot be read, which may still be replaced. */
function hasContent(file: string, content: string | Uint8Array): boolean {
  try {
    return fs.existsSync(file) && readIfPresent(file)?.equals(Buffer.from(content)) === true;
  } catch {
    return false;
  }
}

function retryWhileBusy(change: () => void): void {
  for (const milliseconds of WAIT_MILLISECONDS) {
    try {
      return change();
    } catch (error) {
      if (!mayBeBusy(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  }
  change();
}

function mayBeBusy(error: unknown): boolean {
  return process.platform === "win32" && BUSY_CODES.includes(codeOf(error) ?? "");
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

function cannotBe(changed: string, file: string, error: unknown): WeftworkError {
  const remedy = mayBeBusy(error)
    ? "Close the program that has it open, or check that neither it nor its folder is read-only."
    : "Check that its folder is one that you may write to.";
  const cause = `This cannot be ${changed}: ${codeOf(error)}.`;
  return WeftworkError.at("file-access", toPosix(path.relative(process.cwd(), file)), cause, remedy);
}
