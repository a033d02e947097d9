# Sales in six shops, explained by a base level and by region. The regions' columns add up to the
# base's, so the best fits are a line, and the answer is the one that the pseudo-inverse gives.
form: least-squares
variables: [base, east, west]
matrix:
  - [1, 1, 0]
  - [1, 1, 0]
  - [1, 1, 0]
  - [1, 0, 1]
  - [1, 0, 1]
  - [1, 0, 1]
target: [11, 12, 13, 5, 6, 7]
