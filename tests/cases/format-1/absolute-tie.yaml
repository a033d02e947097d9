format: 1
sense: maximize
variables: [a, b, c, plus(a), minus(a), plus(b),
      minus(b), plus(c), minus(c)]
auxiliary: {variables: 6, constraints: 3}
objective:
  linear: {a: 1, b: -1}
  constant: 2
bounds:
  lower: [-.inf, -.inf, -.inf, 0, 0, 0,
      0, 0, 0]
constraints:
  - {name: r1, upper: 5, linear: {plus(a): 1, minus(a): 1, plus(b): 1, minus(b): 1, plus(c): 1, minus(c): 1}}
  - {name: split(a), equals: 0, linear: {a: 1, plus(a): -1, minus(a): 1}}
  - {name: split(b), equals: 0, linear: {b: 1, plus(b): -1, minus(b): 1}}
  - {name: split(c), equals: 0, linear: {c: 1, plus(c): -1, minus(c): 1}}
