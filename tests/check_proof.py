#!/usr/bin/env python3
"""check_proof.py FILE: verifies what `mnqp solve --proof-file FILE` wrote; see mnqp-answer(5)."""
import sys
from fractions import Fraction as F


def need(holds, condition):
    if not holds:
        sys.exit(f"rejected: {condition}")


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def times(matrix, u, size):
    product = [F(0)] * size
    for i, j, entry in matrix:
        product[i] += entry * u[j]
    return product


def is_semidefinite(q):
    """By elimination: no pivot is negative, and one that is 0 has a row of zeros."""
    while q:
        row = q.pop(k := min(q, key=lambda j: len(q[j])))
        pivot = row.pop(k, 0)
        if pivot < 0 or (pivot == 0 and any(row.values())):
            return False
        for i in row:
            del q[i][k]
            q[i].update({j: q[i].get(j, 0) - row[i] * row[j] / pivot for j in row if pivot})
    return True


def verify(lines):
    def table(key):
        return [line[1:] for line in lines if line[0] == key]

    def vector(key, size):
        given = {int(k): F(value) for k, value in table(key)}
        return [given.get(k, F(0)) for k in range(size)]

    def bound(k, multiplier):  # a positive one belongs to the lower bound
        return lower[k] if multiplier > 0 else upper[k]

    [[claim]], sense = table("claim"), -1 if table("sense") == [["max"]] else 1
    columns, rows = table("column"), table("row")  # items are the columns, then the rows
    n, m = len(columns), len(rows)
    lower, upper = ([(float if "inf" in t[k] else F)(t[k]) for t in columns + rows] for k in (1, 2))
    c, near, weight = ([F(t[k]) for t in columns] for k in (3, 4, 5))
    a, q = ([(int(i), int(j), F(entry)) for i, j, entry in table(key)] for key in "aq")
    at, x, y = [(j, i, entry) for i, j, entry in a], vector("x", n), vector("y", m)
    moves, items = [j for j in range(n) if lower[j] != upper[j]], range(n + m)
    need(sorted(q) == sorted((j, i, entry) for i, j, entry in q), "Q is not symmetric")
    if claim == "infeasible":  # 0 = (A'y + z)'x would be at least the gain
        multiplier = [-entry for entry in times(at, y, n)] + y
        terms = [(multiplier[k], bound(k, multiplier[k])) for k in items if multiplier[k]]
        gains = all(isinstance(b, F) for _, b in terms) and sum(u * b for u, b in terms) > 0
        crossed = any(lo > up or lo == up and not isinstance(lo, F) for lo, up in zip(lower, upper))
        need(gains or crossed, "the Farkas multipliers show no contradiction")
        return claim
    value, gradient = x + times(a, x, m), [cj + qj for cj, qj in zip(c, times(q, x, n))]
    need(all(lower[k] <= value[k] <= upper[k] for k in items), "x is not feasible")
    if claim == "unbounded":
        ray = vector("ray", n)
        change, bend = ray + times(a, ray, m), times(q, ray, n)
        barred = any(change[k] and isinstance(bound(k, -change[k]), F) for k in items)
        need(not barred, "the ray runs into a bound")
        need(not any(bend[j] for j in moves), "the objective curves along the ray")
        need(sense * dot(gradient, ray) < 0, "the objective does not improve along the ray")
        return claim
    need(claim == "optimal" and min(weight, default=0) >= 0, "the claim is unknown")
    curvature = {j: {} for j in moves}
    for i, j, entry in q:
        if i in curvature and j in curvature:
            curvature[i][j] = curvature[i].get(j, 0) + sense * entry
    need(is_semidefinite(curvature), "the objective is not convex")
    dual = [sense * u for u in [g - t for g, t in zip(gradient, times(at, y, n))] + y]
    need(all(value[k] == bound(k, dual[k]) for k in items if dual[k]), "x is not optimal")
    objective = F(table("constant")[0][0]) + (dot(c, x) + dot(gradient, x)) / 2
    need(objective == F(table("objective")[0][0]), "the objective is another")
    # All optima share Qx but for the fixed columns, and meet each bound that has a dual.
    v, w = vector("v", n), vector("w", m)
    need(not any(v[j] and lower[j] == upper[j] for j in range(n)), "v is not 0 on a fixed column")
    pull = zip(weight, x, near, times(q, v, n), times(at, w, n))
    s = [wj * (xj - nj) - qv - aw for wj, xj, nj, qv, aw in pull] + w
    need(all(dual[k] or value[k] == bound(k, s[k]) for k in items if s[k]), "x is not the shortest")
    return claim


sys.set_int_max_str_digits(0)
with open(sys.argv[1], encoding="utf-8") as file:
    proofs = ("\n" + file.read()).split("\nmnqp-proof 1\n")
need(len(proofs) > 1 and not proofs[0], "this is not a proof")
for proof in proofs[1:]:
    print("verified:", verify([line.split(" ") for line in proof.split("\n")]))
