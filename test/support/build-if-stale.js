// Builds the package unless dist/ was built from the sources as they are now. Prints to standard error only.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "dist/.sources";
const sources = ["assembly", "src"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .filter((file) => /\.([jt]s|css|html)$/.test(file) && !file.includes("generated"))
  .concat("asconfig.json", "package.json", "package-lock.json", "rollup.config.js", "tsconfig.json")
  .sort();
const digest = sources
  .reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash("sha256"))
  .digest("hex");

if (!existsSync("src/kernel/generated") || !existsSync(STAMP) || readFileSync(STAMP, "utf8") !== digest) {
  try {
    execSync("npm run -s build", { stdio: ["ignore", 2, 2] });
  } catch {
    process.exit(1);
  }
  writeFileSync(STAMP, digest);
}
