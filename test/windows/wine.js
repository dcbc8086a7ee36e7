// A Windows for machines that are not one: a Wine prefix of its own, which is thrown away after the tests.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Makes a prefix in `folder`, with `drives` mapping letters such as `d:` to folders. Gives the variables that select it. */
export function startWine(folder, drives) {
  if (spawnSync("wine", ["--version"]).error)
    throw new Error("These tests need Windows, or Wine. On Debian, install the packages that .ci/run lists.");
  const env = {
    WINEPREFIX: folder,
    // The server leaves a folder there.
    TMPDIR: folder,
    WINEDEBUG: "-all",
    // Without these, Wine offers to download .NET and a browser, and adds itself to the desktop's menus.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    // Wine reads the names of files in the encoding of the locale.
    LC_ALL: "C.UTF-8",
  };
  // The server stays for this many seconds after its last program, so that each test need not start Windows anew.
  call(env, "wineserver", "--persistent=120");
  call(env, "wine", "wineboot", "--init");
  call(env, "wine", "winecfg", "-v", "win10");
  for (const [letter, target] of Object.entries(drives)) {
    const device = path.join(folder, "dosdevices", letter);
    fs.rmSync(device, { force: true });
    fs.symlinkSync(target, device);
  }
  addRandomNumbers(folder, path.join(folder, "drive_c/windows/system32/bcryptprimitives.dll"));
  return env;
}

/** Ends the programs of the prefix in `folder`, and no others. Returns once they are gone. */
export function stopWine(folder) {
  const env = { ...process.env, WINEPREFIX: folder, TMPDIR: folder };
  spawnSync("wineserver", ["--kill"], { env, stdio: "ignore" });
  spawnSync("wineserver", ["--wait"], { env, stdio: "ignore" });
}

/** It prints into a file, as Wine's services outlive the command, and would hold a pipe open. */
function call(env, command, ...args) {
  const log = path.join(env.WINEPREFIX, "setup.log");
  const output = fs.openSync(log, "w");
  const variables = { ...process.env, ...env, WINEDEBUG: "fixme-all" };
  const { status } = spawnSync(command, args, { env: variables, stdio: ["ignore", output, output] });
  fs.closeSync(output);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} gave ${status}.\n${fs.readFileSync(log, "utf8")}`);
}

/** Programs in Rust, such as SWC, import one function from a library that Wine 8 lacks. This one forwards it. */
function addRandomNumbers(folder, library) {
  if (fs.existsSync(library)) return;
  const definition = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n";
  fs.writeFileSync(path.join(folder, "library.def"), definition);
  execFileSync("as", ["-o", "empty.o"], { cwd: folder, input: ".text\n" });
  execFileSync("objcopy", ["-O", "pe-x86-64", "empty.o", "empty.obj"], { cwd: folder });
  execFileSync("ld", ["-m", "i386pep", "--shared", "-e", "0", "-o", library, "empty.obj", "library.def"], {
    cwd: folder,
  });
}
