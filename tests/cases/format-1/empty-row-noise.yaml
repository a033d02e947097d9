format: 1
variables: [a, b]
objective:
  quadratic:
    entries:
      - [a, a, 1]
      - [b, b, 1]
  linear: [-1, -2]
constraints:
  - {name: idle, upper: -6.9e-18, linear: {}}
  - {name: cap, upper: 2, linear: {a: 1, b: 1}}
