# Ketabchi, Moosaei and Hladik, section 4.4: the covariance of returns.csv, printed to four places.
# Rounding has made it indefinite, and without `repair` it is refused.
form: portfolio
variables: [t_bills, long_bonds, sp500, wilshire, nasdaq, corporate, eafe, gold]
covariance:
  - [0.0001, 0.0012, 0.0008, 0.0008, 0.0005, 0.0005, -0.0015, -0.0012]
  - [0.0012, 0.0139, 0.0136, 0.0141, 0.0135, 0.0057, -0.0041, -0.0132]
  - [0.0008, 0.0136, 0.0227, 0.0236, 0.0251, 0.0051, 0.0167, -0.0052]
  - [0.0008, 0.0141, 0.0236, 0.0250, 0.0272, 0.0052, 0.0194, -0.0072]
  - [0.0005, 0.0135, 0.0251, 0.0272, 0.0311, 0.0046, 0.0273, -0.0082]
  - [0.0005, 0.0057, 0.0051, 0.0052, 0.0046, 0.0024, -0.0032, -0.0050]
  - [-0.0015, -0.0041, 0.0167, 0.0194, 0.0273, -0.0032, 0.0555, 0.0120]
  - [-0.0012, -0.0132, -0.0052, -0.0072, -0.0082, -0.0050, 0.0120, 0.0285]
bounds: {lower: 0}
repair: clip
