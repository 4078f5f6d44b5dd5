export default { "stress-gradient": { material: { theory: "stress-gradient", E: 2.6, nu: 0.3, length: 0.4 } } };
