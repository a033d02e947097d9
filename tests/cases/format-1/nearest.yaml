format: 1
variables: [a, b]
objective:
  quadratic:
    entries:
      - [a, a, 2]
      - [a, b, 2]
      - [b, b, 2]
  linear: -20
norm:
  near: [8, 6]
  weights: [1, 3]
