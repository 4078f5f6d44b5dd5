// From the bytes of a text file to its text, whichever way it was saved.

/** The content of a file, as the host hands it over. */
export type FileContent = string | Uint8Array;

/** What Windows-1252 has at 0x80 to 0x9F. It is Latin-1 elsewhere. Not every engine's decoder knows the difference. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
/** Bytes from the start of a file that tell UTF-16 without a byte-order mark. */
const SAMPLE = 4096;

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with LF for every line end and no byte-order mark. */
export function decodeText(content: FileContent): string {
  const text = (typeof content === "string" ? content : decodeBytes(content)).replace(/^\uFEFF+/, "");
  // CR CR LF is what CRLF becomes when it is written through a stream in text mode.
  return text.includes("\r") ? text.replace(/\r\r\n|\r\n?/g, "\n") : text;
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return hasMark ? new TextDecoder().decode(bytes) : decodeWindows1252(bytes);
  }
}

/** Without a mark, the zero bytes tell: ASCII in UTF-16 has one beside each character, and other text has none. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE);
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, k) => byte === 0 && k % 2 === side).length);
  if (Math.abs(odd - even) <= sample.length / 8) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder("latin1")
    .decode(bytes)
    .replace(/[\x80-\x9F]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}
