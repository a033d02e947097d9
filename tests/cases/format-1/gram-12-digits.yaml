format: 1
variables: [a, b]
objective:
  quadratic:
    entries:
      - [a, a, 1]
      - [a, b, 0.714285714286]
      - [b, b, 0.510204081633]
  linear: [-4, -2.85714285714]
