import { expect, it } from "vitest";
import { Packer } from "../../src/hosts/pack.js";
import { position, time } from "../../src/symbolic/place.js";
import { Scalar, symbol, walk, ZERO } from "../../src/symbolic/scalar.js";
import { Tensor } from "../../src/symbolic/tensor.js";

const throughJson = (value) => new Packer().unpack(JSON.parse(JSON.stringify(new Packer().pack(value))));

it("carries containers, cycles and the values that JSON lacks", () => {
  const value = { odd: [NaN, -0, -Infinity, undefined, null, "NaN"], map: new Map([[1, new Set(["a"])]]) };
  value.self = value;
  const copy = throughJson(value);
  expect(copy).toEqual(value);
  expect(copy.self).toBe(copy);
  expect(Object.getPrototypeOf(throughJson(JSON.parse('{"__proto__": {"a": 1}}')))).toBe(Object.prototype);
});

it("keeps shared symbols, and the sharing within a deep expression", () => {
  const x = symbol("x");
  let deep = x;
  for (let k = 0; k < 20_000; k++) deep = deep.times(deep).plus(time);
  const copy = throughJson({ deep, x, tensor: Tensor.from(1, (i) => [x, ZERO, position.at(2)][i]) });
  expect(copy.deep).toBeInstanceOf(Scalar);
  expect(copy.deep.operands[1]).toBe(time);
  expect(walk([copy.deep])).toHaveLength(40_002);
  expect(copy.x).not.toBe(x);
  [copy.x, ZERO, position.at(2)].forEach((entry, i) => expect(copy.tensor.at(i)).toBe(entry));
});

it("leaves code behind, and says so if it is called", () => {
  expect(throughJson({ run: () => 1 }).run).toThrow(/needs code of the theory/);
});
