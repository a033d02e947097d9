format: 1
name: many-optima
variables: [NORTH, SOUTH, PUMP]
objective:
  quadratic:
    entries:
      - [NORTH, NORTH, 1]
      - [NORTH, SOUTH, 1]
      - [SOUTH, SOUTH, 1]
  linear: [2, 2, 10]
bounds:
  lower: 0
  upper: [3, 7, .inf]
constraints:
  - {name: HEAT, lower: 12, linear: {NORTH: 1, SOUTH: 1, PUMP: 1}}
