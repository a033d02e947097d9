format: 1
variables: [ab, bc, ca]
objective:
  quadratic:
    entries:
      - [ab, ab, 1]
      - [bc, bc, 1]
      - [ca, ca, 1]
constraints:
  - {name: r1, equals: 0.6666666666667425, linear: {ab: 1, ca: -1}}
  - {name: r2, equals: -2.233333333333235, linear: {ab: -1, bc: 1}}
  - {name: r3, equals: 1.5666666666668334, linear: {bc: -1, ca: 1}}
