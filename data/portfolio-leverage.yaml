# A portfolio from a covariance and means, with short sales limited: 130% long, 30% short.
# The figures are illustrative. The table's header names the assets.
form: portfolio
covariance: covariance.csv
means: {bills: 2%, bonds: 4%, stocks: 8%, gold: 3%}
min_return: 8%
constraints:
  - {name: leverage, abs: 1, upper: 1.6}
