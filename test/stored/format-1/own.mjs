import { defineTheory, normSquared, positive, product, sum, sym, vector } from "mindlin/theory";

export const stiffening = defineTheory({
  name: "stiffening",
  parameters: { modulus: positive("stress") },
  fields: { u: vector({ order: 2 }) },
  energy({ u }, { modulus }) {
    const square = normSquared(sym(u.grad));
    return product(0.5, modulus, sum(square, product(square, square)));
  },
});
