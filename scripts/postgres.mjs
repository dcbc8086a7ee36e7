// Finds PostgreSQL's programs, which Debian keeps off the path.
import fs from "node:fs";
import path from "node:path";

const DEBIAN = "/usr/lib/postgresql";
const versions = fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN).map((it) => path.join(DEBIAN, it, "bin")) : [];

/** Their folder, if they are installed. */
export const POSTGRES = [...versions, ...(process.env.PATH ?? "").split(path.delimiter)].find((folder) =>
  fs.existsSync(path.join(folder, "initdb")),
);
