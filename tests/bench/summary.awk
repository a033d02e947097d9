# Summarises the runs of peers.sh: awk -f summary.awk RUNS
#
# A line holds, between tabs: problem, solver, status, seconds of the process, of the solve and of
# reading, peak MB, and stages. Each time is the least over the repeats. With -v part=header, rows
# or totals, only that part is printed. -v families=FILE names a table whose first and third columns
# are problems and their families.

BEGIN { FS = "\t" }

function keep_least(table, key, value) {
    if (!(key in table) || value + 0 < table[key]) {
        table[key] = value + 0
    }
}

{
    if (!($1 in seen)) {
        seen[$1] = 1
        problems[++count] = $1
    }
    key = $1 SUBSEP $2
    if (!(key in solve) || $5 + 0 < solve[key]) {
        stages[key] = $8
    }
    if (!(key in status) || $3 != "optimal") {
        status[key] = $3
    }
    keep_least(process, key, $4)
    keep_least(solve, key, $5)
    keep_least(reading, key, $6)
    keep_least(peak, key, $7)
}

function solved(problem, solver) {
    return (problem, solver) in status && status[problem, solver] == "optimal"
}

function cell(table, problem, solver) {
    if (!((problem, solver) in status)) {
        return "-"
    }
    return solved(problem, solver) ? sprintf("%.5f", table[problem, solver]) : "failed"
}

function ratio_cell(table, problem, solver) {
    if (!solved(problem, solver) || table[problem, solver] <= 0) {
        return "-"
    }
    return sprintf("%.2f", table[problem, "mnqp"] / table[problem, solver])
}

# Adds the problem's seconds by stage to `sums`, and gives the names in order of first use.
function add_stages(problem, sums, names,    entries, pair, k, n) {
    n = split(stages[problem, "mnqp"], entries, ",")
    for (k = 1; k <= n; k++) {
        split(entries[k], pair, "=")
        if (!(pair[1] in sums)) {
            names[++names[0]] = pair[1]
        }
        sums[pair[1]] += pair[2]
    }
}

function print_row(problem,    sums, names, k, text) {
    names[0] = 0
    add_stages(problem, sums, names)
    for (k = 1; k <= names[0]; k++) {
        text = text sprintf(" %s %.2g", names[k], sums[names[k]])
    }
    printf layout, problem, status[problem, "mnqp"], sprintf("%.5f", solve[problem, "mnqp"]),
        cell(solve, problem, "piqp"), ratio_cell(solve, problem, "piqp"),
        sprintf("%.5f", process[problem, "mnqp"]), cell(process, problem, "highs"),
        ratio_cell(process, problem, "highs"), cell(process, problem, "clp"),
        cell(process, problem, "glpsol"), peak[problem, "mnqp"],
        (problem, "piqp") in peak ? peak[problem, "piqp"] : "-", text
}

# The geometric mean of ours over theirs, where the peer succeeded and its figure is at least
# `floor`. A problem that we gave up on counts with the time that we spent.
function print_ratio(label, ours, theirs, peer, floor, only,    k, p, n, sum, unsolved) {
    for (k = 1; k <= count; k++) {
        p = problems[k]
        if (solved(p, peer) && theirs[p, peer] >= floor && (only == "" || p == only)) {
            unsolved += peer != "highs_read" && !solved(p, "mnqp")
            if (ours[p, "mnqp"] > 0 && theirs[p, peer] > 0) {
                sum += log(ours[p, "mnqp"] / theirs[p, peer])
                n++
            }
        }
    }
    if (n > 0) {
        printf "  %-46s %6.2f  on %d%s\n", label, exp(sum / n), n,
            unsolved ? sprintf(" (mnqp did not solve %d)", unsolved) : ""
    }
}

# Our time over that of the problem's fastest successful peer; 0 if no peer solved it.
function over_fastest(p,    peers, k, ratio, largest) {
    split("piqp highs clp", peers, " ")
    for (k = 1; k <= 3; k++) {
        if (solved(p, peers[k])) {
            ratio = k == 1 ? solve[p, "mnqp"] / solve[p, "piqp"] : process[p, "mnqp"] / process[p, peers[k]]
            largest = ratio > largest ? ratio : largest
        }
    }
    return largest + 0
}

function add_to_group(group, ratio) {
    if (!(group in members)) {
        groups[++group_count] = group
    }
    members[group]++
    logarithms[group] += log(ratio)
    wins[group] += ratio < 1
    far_behind[group] += ratio > 5
}

function print_fastest(    line, field, family, k, n, p, ratio, worst, g) {
    while (families != "" && (getline line <families) > 0) {
        split(line, field, "\t")
        family[field[1]] = field[3]
    }
    for (k = 1; k <= count; k++) {
        p = problems[k]
        if ((ratio[p] = over_fastest(p)) > 0) {
            add_to_group("all", ratio[p])
            if (p in family) {
                add_to_group(family[p], ratio[p])
            }
        }
    }
    print "Over each problem's fastest peer (PIQP, HiGHS or Clp):"
    for (k = 1; k <= group_count; k++) {
        g = groups[k]
        printf "  %-12s %6.2f  on %3d, with %d wins and %d over five times\n", g,
            exp(logarithms[g] / members[g]), members[g], wins[g], far_behind[g]
    }
    for (n = 0; n < 12; n++) {
        worst = problems[1]
        for (k = 1; k <= count; k++) {
            worst = ratio[problems[k]] > ratio[worst] ? problems[k] : worst
        }
        if (ratio[worst] > 1) {
            printf "  %-28s %6.1f  %s\n", worst, ratio[worst], status[worst, "mnqp"]
        }
        ratio[worst] = 0
    }
}

function print_totals(    k, p, sums, names, total, largest, optimal) {
    print "Geometric means of mnqp over the peer, on the problems that the peer reports solved:"
    print_ratio("solve / PIQP", solve, solve, "piqp", 0)
    print_ratio("solve / PIQP, where it needs 0.1 s or more", solve, solve, "piqp", 0.1)
    print_ratio("process / HiGHS, LPs", process, process, "highs", 0)
    print_ratio("process / Clp, LPs", process, process, "clp", 0)
    print_ratio("process / glpsol, LPs", process, process, "glpsol", 0)
    print_ratio("process / glpsol, afiro", process, process, "glpsol", 0, "afiro")
    print_ratio("reading / HiGHS, LPs", reading, solve, "highs_read", 0)
    print_ratio("peak memory / PIQP with our reader", peak, peak, "piqp", 0)
    print_ratio("peak memory / HiGHS, LPs", peak, peak, "highs", 0)
    names[0] = 0
    largest = problems[1]
    for (k = 1; k <= count; k++) {
        p = problems[k]
        add_stages(p, sums, names)
        total += solve[p, "mnqp"]
        optimal += solved(p, "mnqp")
        largest = peak[p, "mnqp"] > peak[largest, "mnqp"] ? p : largest
    }
    printf "mnqp: %d of %d optimal, in %.3f s; the most memory is %.0f MB, on %s\n", optimal, count,
        total, peak[largest, "mnqp"], largest
    for (k = 1; k <= names[0] && total > 0; k++) {
        printf "  %-14s %10.3f s %5.1f%%\n", names[k], sums[names[k]], 100 * sums[names[k]] / total
    }
}

END {
    layout = "%-20s %-10s %9s %9s %6s %9s %9s %6s %9s %9s %7s %7s %s\n"
    if (part == "" || part == "header") {
        printf layout, "problem", "status", "solve", "piqp", "ratio", "process", "highs", "ratio",
            "clp", "glpsol", "MB", "piqp-MB", " seconds by stage"
    }
    for (row = 1; (part == "" || part == "rows") && row <= count; row++) {
        print_row(problems[row])
    }
    if ((part == "" || part == "totals") && count > 0) {
        print_totals()
        print_fastest()
    }
}
