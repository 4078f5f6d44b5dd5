// Reads a problem and its files from an HTTP request.
import { InputError } from "../base/errors.js";
import type { FileContent } from "../formats/text.js";

export interface Upload {
  problem: FileContent;
  files: Record<string, FileContent>;
}

/** A declared length may be missing or false, so the bytes are counted as they come. */
async function readBody({ body, headers }: Request, most: number): Promise<Uint8Array<ArrayBuffer>> {
  const refusal = new InputError("too-large", `the limit is ${most} bytes in a request, and this one has more`);
  if (Number(headers.get("content-length")) > most) throw refusal;
  const reader = body?.getReader();
  let bytes = new Uint8Array(0);
  let length = 0;
  for (let chunk; (chunk = (await reader?.read().catch(brokenOff))?.value); length += chunk.length) {
    const end = length + chunk.length;
    if (end > most) {
      reader!.releaseLock();
      throw refusal;
    }
    if (end > bytes.length) {
      const larger = new Uint8Array(Math.min(2 * end, most));
      larger.set(bytes);
      bytes = larger;
    }
    bytes.set(chunk, length);
  }
  return bytes.subarray(0, length);
}

function brokenOff(cause: unknown): never {
  throw new InputError("syntax", "the request broke off; send it again", [], { cause });
}

/** The body is the problem, or a form with the part `problem` and a part for each file, under the file's name. */
export async function readUpload(request: Request, mostBytes: number): Promise<Upload> {
  const bytes = await readBody(request, mostBytes);
  const type = request.headers.get("content-type") ?? "";
  if (!/^multipart\/form-data/i.test(type)) return { problem: bytes, files: {} };
  const form = await new Response(bytes, { headers: { "content-type": type } }).formData().catch((cause: unknown) => {
    throw new InputError("syntax", "the form is damaged, or its boundary is not the one in Content-Type", [], {
      cause,
    });
  });
  const parts = new Map<string, FileContent>();
  for (const [name, part] of form) {
    if (parts.has(name)) throw new InputError("syntax", `the form has two parts '${name.slice(0, 60)}'; keep one`);
    parts.set(name, typeof part === "string" ? part : new Uint8Array(await part.arrayBuffer()));
  }
  const problem = parts.get("problem");
  if (problem === undefined) throw new InputError("syntax", "the form needs a part named 'problem'");
  return { problem, files: Object.fromEntries(parts) };
}
