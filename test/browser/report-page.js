// Runs the command, and opens the report that it writes from the disk.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { mindlin, scratchFolder } from "../support/command.js";
import { useBrowser } from "./pages.js";

export function useReports() {
  const folder = scratchFolder();
  const openPage = useBrowser();
  return async (name, text, flags = [], { command = "run", status = 0, ...options } = {}) => {
    writeFileSync(join(folder, `${name}.yaml`), typeof text === "string" ? text : JSON.stringify(text));
    const ended = mindlin(folder, command, `${name}.yaml`, "--out", name, ...flags);
    expect(ended.status, ended.stderr).toBe(status);
    const [file, json] = ["report.html", "result.json"].map((written) => join(folder, name, written));
    const page = await openPage(pathToFileURL(file).href, { offline: true, ...options });
    if (options.javaScriptEnabled !== false) await page.locator("#waiting").waitFor({ state: "detached" });
    return { page, file, stdout: ended.stdout, result: existsSync(json) && JSON.parse(readFileSync(json, "utf8")) };
  };
}
