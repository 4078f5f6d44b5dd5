// The numbers of a <DataArray>, however they are stored.
import { InputError } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { quoted, type Scanner } from "../scanner.js";
import { base64Stream, HIGHEST_RATIO, inflate, rawStream, type Stream } from "./streams.js";
import { childrenNamed, type XmlElement } from "./xml.js";

type NumberType = [bytes: number, read: (view: DataView, at: number, isLittle: boolean) => number];

const wide: NumberType[1] = (view, at, isLittle) =>
  view.getUint32(isLittle ? at : at + 4, isLittle) + 0x1_0000_0000 * view.getInt32(isLittle ? at + 4 : at, isLittle);

const TYPES = new Map<string, NumberType>([
  ["Int8", [1, (view, at) => view.getInt8(at)]],
  ["UInt8", [1, (view, at) => view.getUint8(at)]],
  ["Int16", [2, (view, at, isLittle) => view.getInt16(at, isLittle)]],
  ["UInt16", [2, (view, at, isLittle) => view.getUint16(at, isLittle)]],
  ["Int32", [4, (view, at, isLittle) => view.getInt32(at, isLittle)]],
  ["UInt32", [4, (view, at, isLittle) => view.getUint32(at, isLittle)]],
  ["Int64", [8, wide]],
  ["UInt64", [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))]],
  ["Float32", [4, (view, at, isLittle) => view.getFloat32(at, isLittle)]],
  ["Float64", [8, (view, at, isLittle) => view.getFloat64(at, isLittle)]],
]);

const invalid = (reason: string): InputError => new InputError("invalid-mesh", reason);

function numberType(name = ""): NumberType {
  const type = TYPES.get(name);
  if (type) return type;
  throw invalid(`numbers of type ${quoted(name)} are not supported`);
}

/** An attribute that counts something. */
export function countOf({ name, attributes }: XmlElement, key: string, fallback = ""): number {
  const text = attributes.get(key)?.trim() || fallback;
  if (/^\d+$/.test(text)) return Number(text);
  throw invalid(`<${name}> needs a whole number as its ${key}`);
}

export class ArrayReader {
  private readonly isLittle: boolean;
  private readonly headerType?: string;
  private readonly compressor?: string;
  private readonly appended?: XmlElement;
  private decodedBytes = 0;

  constructor(
    private readonly file: Scanner,
    root: XmlElement,
  ) {
    this.isLittle = root.attributes.get("byte_order") !== "BigEndian";
    this.headerType = root.attributes.get("header_type") ?? "UInt32";
    this.compressor = root.attributes.get("compressor");
    [this.appended] = childrenNamed(root, "AppendedData");
  }

  /** The `count` numbers that an array must hold. */
  read(array: XmlElement, count: number): Float64Array {
    this.file.mark = array.at;
    // Counted as they are held, at eight bytes each.
    requireWithin("decompressedBytes", (this.decodedBytes += 8 * count));
    if (count === 0) return new Float64Array(0);
    if (array.attributes.get("format") === "ascii") return this.readAscii(array, count);
    const type = numberType(array.attributes.get("type"));
    const stream = this.streamOf(array);
    const bytes = count * type[0];
    if (this.compressor) return this.decode(this.unpack(stream, bytes), type);
    requireLength(this.readHeader(stream, 1)[0], bytes);
    return this.decode(stream(bytes), type);
  }

  private readAscii({ at, text: { start, end } = { start: at, end: at } }: XmlElement, count: number): Float64Array {
    const { file } = this;
    const mismatch = (amount: string): InputError => file.fault(`this array has ${amount} than ${count} numbers`, at);
    if (2 * count - 1 > end - start) throw mismatch("fewer");
    const values = new Float64Array(count);
    const hasMore = (): boolean => file.peek() !== undefined && file.at < end;
    file.at = start;
    for (let k = 0; k < count; k++) {
      if (!hasMore()) throw mismatch("fewer");
      values[k] = file.number(end);
    }
    if (hasMore()) throw mismatch("more");
    file.mark = at;
    return values;
  }

  private streamOf(array: XmlElement): Stream {
    const { file, appended } = this;
    const format = array.attributes.get("format") ?? "";
    if (format === "binary") return base64Stream(file.bytes.subarray(array.text?.start ?? 0, array.text?.end ?? 0));
    if (format !== "appended")
      throw invalid(`the format of an array is ascii, binary or appended, not ${quoted(format)}`);
    if (!appended?.text) throw invalid("this array is appended, but the file has no <AppendedData>");
    const bytes = file.bytes.subarray(appended.text.start + countOf(array, "offset"));
    return appended.attributes.get("encoding") === "base64" ? base64Stream(bytes) : rawStream(bytes);
  }

  private readHeader(stream: Stream, count: number): Float64Array {
    if (this.headerType !== "UInt32" && this.headerType !== "UInt64") throw invalid("header_type is UInt32 or UInt64");
    const type = numberType(this.headerType);
    return this.decode(stream(count * type[0]), type);
  }

  /** The header gives the number of blocks, their size, that of the last one, and the packed size of each. */
  private unpack(stream: Stream, length: number): Uint8Array {
    if (this.compressor !== "vtkZLibDataCompressor")
      throw invalid(`${quoted(this.compressor!)} is not supported; save the file with zlib, or without compression`);
    const [blocks, size, last] = this.readHeader(stream, 3);
    requireLength(blocks > 0 ? (blocks - 1) * size + (last || size) : 0, length);
    const packedSizes = this.readHeader(stream, blocks);
    const packed = stream(packedSizes.reduce((total, packedSize) => total + packedSize, 0));
    if (length > HIGHEST_RATIO * packed.length) throw invalid("the compressed data of this array are too short");
    const bytes = new Uint8Array(length);
    const next = rawStream(packed);
    packedSizes.forEach((packedSize, b) =>
      inflate(next(packedSize), bytes.subarray(b * size, b + 1 < blocks ? (b + 1) * size : length)),
    );
    return bytes;
  }

  private decode(bytes: Uint8Array, [size, read]: NumberType): Float64Array {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const values = new Float64Array(bytes.length / size);
    for (let k = 0; k < values.length; k++) values[k] = read(view, k * size, this.isLittle);
    return values;
  }
}

function requireLength(found: number, needed: number): void {
  if (found !== needed) throw invalid(`this array holds ${found} bytes, where the mesh needs ${needed}`);
}
