import { expect, test, vi } from "vitest";
import { compile } from "../../src/kernel/compile.js";

test("the kernel is decoded alike on a host without Buffer", () => {
  const compiled = vi.spyOn(WebAssembly, "Module").mockImplementation(function () {});
  try {
    compile(true);
    vi.stubGlobal("Buffer", undefined);
    compile(true);
  } finally {
    vi.unstubAllGlobals();
  }
  const [[native], [plain]] = compiled.mock.calls;
  compiled.mockRestore();
  expect(plain).not.toBeInstanceOf(Buffer);
  expect(native.equals(plain)).toBe(true);
});
