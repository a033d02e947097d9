# Busa, section 2: currency pairs traded on margin. The figures are illustrative.
#
# All wealth starts in the deposit currency, usd. A position v in a pair adds v to the share of
# its first currency and takes v from its second. Long or short, it ties up margin * |v|.
# The three pairs form a triangle, so many sets of positions give the same shares.
name: pair-trading
variables: [eurusd, gbpusd, eurgbp, usd, eur, gbp]
objective:  # half the variance of the shares; the deposit currency has none
  quadratic:
    entries: [[eur, eur, 0.008], [eur, gbp, 0.006], [gbp, gbp, 0.012]]
constraints:
  - names: [usd_share, eur_share, gbp_share]
    matrix:
      - {usd: 1, eurusd: 1, gbpusd: 1}
      - {eur: 1, eurusd: -1, eurgbp: -1}
      - {gbp: 1, gbpusd: -1, eurgbp: 1}
    equals: [1, 0, 0]
  - {name: carry, linear: {eur: -0.01, gbp: 0.02}, lower: 0.255}
  - {name: margin, abs: {eurusd: 0.1, gbpusd: 0.1, eurgbp: 0.1}, upper: 1}
norm:  # of the positions alone
  weights: {usd: 0, eur: 0, gbp: 0}
