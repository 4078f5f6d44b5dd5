import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** A browser's path: from the variable of its name in capitals, or else the first of `commands` on the path. */
export function findProgram(name, commands) {
  const variable = name.toUpperCase();
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => commands.map((file) => join(folder, file)));
  const path = process.env[variable] ?? onPath.find(existsSync);
  if (!path) throw new Error(`install ${name}, or give its path in ${variable}`);
  return path;
}
