import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, extname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { type Command, readArguments } from "./command.js";
import { makeFolder, writeAtomically } from "./disk.js";
import { playgroundFiles, type Site } from "./play-site.js";
import { printable, say } from "./terminal.js";

const USUAL_PORT = 4680;
const FLAGS = {
  port: { type: "string", value: "N", meaning: `0 for any free one; ${USUAL_PORT} unless given or in use` },
  out: { type: "string", value: "DIR", meaning: "Writes it there instead, as static files for any site" },
} as const;

const TYPES: Record<string, string | undefined> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".json": "application/json",
  ".webp": "image/webp",
};
const HEADERS = {
  "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'",
  "x-content-type-options": "nosniff",
  "cache-control": "no-cache",
  // These two let solves use threads.
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

export const playCommand: Command = {
  name: "play",
  operands: [],
  summary: "Serves the playground to this computer",
  flags: FLAGS,
  async run(args) {
    const { port, out } = readArguments(this, args, FLAGS).values;
    if (port !== undefined && out !== undefined) throw new InputError("syntax", "give --port or --out, not both");
    if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
      throw new InputError("syntax", `--port takes a number up to 65535, or 0 for any free one, not '${port}'`);
    const site = playgroundFiles();
    if (out !== undefined) return write(site, out);
    const boundPort = await (port === undefined
      ? serve(site, USUAL_PORT).catch(() => serve(site, 0))
      : serve(site, +port));
    return say(`The playground is at http://127.0.0.1:${boundPort}/ until you press Ctrl-C.`);
  },
};

function write(site: Site, folder: string): void {
  for (const [name, content] of site) {
    const path = join(folder, name);
    makeFolder(dirname(path));
    writeAtomically(path, content, false);
  }
  say(`wrote ${site.size} files to ${printable(folder)}; any web server can serve them, from any folder`);
}

/** Returns the port. */
async function serve(site: Site, port: number): Promise<number> {
  const server = createServer(answerFrom(site)).listen(port, "127.0.0.1");
  await once(server, "listening").catch((cause: NodeJS.ErrnoException) => {
    const fault = cause.code === "EADDRINUSE" ? "it is in use" : cause.message;
    throw new InputError("invalid-value", `cannot serve on port ${port}: ${fault}; choose another --port`, [], {
      cause,
    });
  });
  return (server.address() as AddressInfo).port;
}

/** No request reaches the disk: an address is only ever a key into the site. */
function answerFrom(site: Site): RequestListener {
  const names = new Map(
    [...site.keys()].map((name) => [`/${name.split("/").map(encodeURIComponent).join("/")}`, name]),
  );
  names.set("/", "index.html");
  return ({ method, url = "", headers: { host = "" } }, response) => {
    const name = names.get(url.split("?")[0]);
    const refuse = (status: number, reason: string, further = {}): void =>
      void response.writeHead(status, { ...HEADERS, ...further, "content-type": "text/plain" }).end(reason);
    // Another site can point a name of its own at this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host)) return refuse(403, "Use the address 127.0.0.1.");
    if (method !== "GET" && method !== "HEAD") return refuse(405, "Only GET is served.", { allow: "GET, HEAD" });
    if (name === undefined) return refuse(404, "The playground has no such file.");
    const kind = TYPES[extname(name)] ?? "text/plain";
    const type = kind.startsWith("image/") ? kind : `${kind}; charset=utf-8`;
    return void response.writeHead(200, { ...HEADERS, "content-type": type }).end(site.get(name));
  };
}
