format: 1
variables: 4
objective:
  quadratic:
    entries:
      - [x1, x1, 2]
      - [x1, x2, 2]
      - [x2, x2, 2]
  linear: [-8, -8, 0, 0]
bounds:
  lower: [0, 0, -.inf, -.inf]
constraints:
  - {name: r1, lower: 3.5, linear: {x1: 1}}
  - {name: r2, equals: -5, linear: {x2: 1, x3: 1, x4: 1}}
