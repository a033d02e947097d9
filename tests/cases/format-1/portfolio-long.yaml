format: 1
variables: [t_bills, long_bonds, sp500, wilshire, nasdaq, corporate,
      eafe, gold, factor(1), factor(2), factor(3)]
auxiliary: {variables: 3, constraints: 3}
objective:
  quadratic:
    entries:
      - [factor(1), factor(1), 0.3333333333333333]
      - [factor(2), factor(2), 0.4444444444444444]
      - [factor(3), factor(3), 0.5]
bounds:
  lower: [0, 0, 0, 0, 0, 0,
      0, 0, -.inf, -.inf, -.inf]
constraints:
  - {name: budget, equals: 1, linear: {t_bills: 1, long_bonds: 1, sp500: 1, wilshire: 1, nasdaq: 1, corporate: 1,
      eafe: 1, gold: 1}}
  - {name: return, lower: 1.05, linear: {t_bills: 1.07475, long_bonds: 1.06925, sp500: 1.12525, wilshire: 1.108, nasdaq: 1.0395, corporate: 1.081,
      eafe: 1.1, gold: 1.001}}
  - {name: factor(1), equals: 0, linear: {t_bills: 0.01, long_bonds: 0.161, sp500: 0.113, wilshire: 0.156, nasdaq: 0.206, corporate: 0.053,
      eafe: 0.037, gold: -0.383, factor(1): -1}}
  - {name: factor(2), equals: 0, linear: {t_bills: 0.021, long_bonds: 0.2065, sp500: 0.2075, wilshire: 0.191, nasdaq: 0.142, corporate: 0.0925,
      eafe: -0.1595, gold: -0.0755, factor(2): -1}}
  - {name: factor(3), equals: 0, linear: {t_bills: 0.007, long_bonds: -0.02033333333333333, sp500: -0.20966666666666667, wilshire: -0.22666666666666668, nasdaq: -0.2793333333333333, corporate: 0.0026666666666666666,
      eafe: -0.44533333333333336, gold: -0.10533333333333333, factor(3): -1}}
