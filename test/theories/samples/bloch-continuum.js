export default {
  "a continuum of two Bloch modes": {
    material: {
      theory: "bloch-continuum",
      period: 1,
      C: [
        [2, 0.5],
        [0.5, 3],
      ],
      S: [
        [0, 1],
        [0, -2],
      ],
      Q: [
        [0, 0],
        [0, 40],
      ],
      R: [
        [1, 0.2],
        [0.2, 2],
      ],
    },
    held: { U1: 0 },
    dimensions: [1],
    mesh: { generator: "box", size: [1], cells: [3] },
  },
};
