// Writes the licences of the libraries whose code is in the bundles.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** The kernel holds its compiler's library of elementary functions. */
const folders = new Set(["node_modules/assemblyscript"]);

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  // The loader is published from the compiler's repository, and without its licence.
  const home = name === "@assemblyscript/loader" ? "node_modules/assemblyscript" : folder;
  const files = readdirSync(home).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, and has no licence file`);
  const texts = files.map((file) => readFileSync(`${home}/${file}`, "utf8").trim());
  return [`# ${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** Each build that has this plugin adds its libraries to the one file. */
export const notices = (file) => ({
  name: "notices",
  generateBundle(_, bundle) {
    const modules = Object.values(bundle).flatMap((chunk) => Object.entries(chunk.modules ?? {}));
    for (const [id, { renderedLength }] of modules) {
      const folder = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/").replace("\0", ""))?.[0];
      if (folder && renderedLength > 0) folders.add(folder);
    }
  },
  writeBundle() {
    const texts = [...new Set([...folders].map(noticeOf))].sort();
    writeFileSync(file, `${["The files in this folder hold code of these libraries.", ...texts].join("\n\n\n")}\n`);
  },
});
