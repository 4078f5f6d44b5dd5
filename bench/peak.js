// The rate of the kernel's matrix product on operands that fit the cache. Prints one line of JSON.
import { readFileSync } from "node:fs";

const memory = new WebAssembly.Memory({ initial: 64, maximum: 65536 });
const bytes = readFileSync(new URL("../build/kernel.wasm", import.meta.url));
const { instance } = await WebAssembly.instantiate(bytes, { env: { memory }, threads: { share: () => undefined } });

const rates = Array.from({ length: 40 }, () => {
  const start = performance.now();
  return instance.exports.timeProducts(1 << 20, 1, 256, 100) / ((performance.now() - start) / 1000);
});
console.log(JSON.stringify({ operationsPerSecond: Math.max(...rates) }));
