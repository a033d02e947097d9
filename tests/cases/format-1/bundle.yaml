format: 1
form: bundle
delta: 1
b: [0, 0, 0]
G:
  - [3, 3, 3]
  - [1, -1, 1]
W:
  - [1, 0]
  - [0, 1]
