format: 1
variables: [base, east, west]
objective:
  quadratic:
    entries:
      - [base, base, 6]
      - [base, east, 3]
      - [base, west, 3]
      - [east, east, 3]
      - [west, west, 3]
  linear: [-0.40000000000009095, -0.2999999999999545, -0.09999999999990905]
