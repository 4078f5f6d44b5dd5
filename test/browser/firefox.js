// Drives Firefox through Marionette, its own protocol for WebDriver commands. Playwright needs a patched Firefox.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll } from "vitest";
import { findProgram } from "./programs.js";

/** Any free port, and no name is looked up, so that the browser reaches none of its vendor's services. */
const PREFERENCES = { "marionette.port": 0, "network.dns.disabled": true, "network.proxy.type": 0 };

/** Each message is its length in bytes, a colon, and JSON. */
async function* messagesOf(socket) {
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket) {
    bytes = Buffer.concat([bytes, chunk]);
    for (let colon; (colon = bytes.indexOf(":")) > 0;) {
      const end = colon + 1 + Number(bytes.toString("utf8", 0, colon));
      if (end > bytes.length) break;
      yield JSON.parse(bytes.toString("utf8", colon + 1, end));
      bytes = bytes.subarray(end);
    }
  }
}

/** Returns a function that sends a command and gives its answer, for one command at a time. */
async function attach(browser, profile) {
  const file = join(profile, "MarionetteActivePort");
  let port;
  while (!(port = existsSync(file) && Number(readFileSync(file, "utf8")))) {
    if (browser.exitCode !== null || browser.signalCode !== null) throw new Error("Firefox did not start");
    await sleep(50);
  }
  const socket = connect(port, "127.0.0.1");
  const messages = messagesOf(socket);
  await messages.next();
  let count = 0;
  return async (command, parameters) => {
    const text = JSON.stringify([0, ++count, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(text)}:${text}`);
    const { done, value: [, , error, result] = [] } = await messages.next();
    if (done || error) throw new Error(`${command}: ${error?.message ?? "Firefox has gone"}`);
    return result?.value;
  };
}

/** Returns a function that opens a page, in the one tab of one browser for the whole test file. */
export function useFirefox() {
  let profile, browser, send;
  beforeAll(async () => {
    const program = findProgram("Firefox", ["firefox-esr", "firefox"]);
    profile = mkdtempSync(join(tmpdir(), "mindlin-firefox-"));
    const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
    writeFileSync(join(profile, "user.js"), lines.join(""));
    const args = ["--headless", "--marionette", "--no-remote", "--profile", profile];
    browser = spawn(program, args, { stdio: "ignore", detached: true, env: { ...process.env, HOME: profile } });
    send = await attach(browser, profile);
    await send("NewSession", { timeouts: { implicit: 100_000 } });
  });
  afterAll(async () => {
    if (browser?.exitCode === null && browser.signalCode === null) {
      process.kill(-browser.pid, "SIGKILL");
      await once(browser, "exit");
    }
    if (profile) rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });

  /** Waits for the element. */
  const find = async (value) => Object.values(await send("FindElement", { using: "css selector", value }))[0];
  return async (url) => {
    // A change of the fragment alone would load nothing.
    await send("Navigate", { url: "about:blank" });
    await send("Navigate", { url });
    return {
      textContent: async (selector) => send("GetElementProperty", { id: await find(selector), name: "textContent" }),
      /** Presses real keys. */
      type: async (selector, text) => send("ElementSendKeys", { id: await find(selector), text }),
    };
  };
}

/** WebDriver's code of that key. */
export const END_KEY = "\uE010";
