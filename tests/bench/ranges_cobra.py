"""Usage: ranges_cobra.py MNQP [MODEL]

Compares mnqp's ranges with cobrapy's flux variability analysis on one of the
models that cobrapy ships, iJO1366 by default. The times are CPU seconds: of
mnqp's whole process, and of cobrapy's call alone.
"""
import json
import resource
import subprocess
import sys
import tempfile
import time

import cobra
from cobra.flux_analysis import flux_variability_analysis


def write_mps(model, stream):
    """One column for each reaction, and one equation for each metabolite."""
    lines = ["NAME flux", "OBJSENSE", " MAX", "ROWS", " N growth"]
    lines += [f" E {metabolite.id}" for metabolite in model.metabolites]
    lines.append("COLUMNS")
    costs = cobra.util.linear_reaction_coefficients(model)
    for reaction in model.reactions:
        lines.append(f" {reaction.id} growth {costs.get(reaction, 0)!r}")
        lines += [f" {reaction.id} {metabolite.id} {amount!r}"
                  for metabolite, amount in reaction.metabolites.items()]
    lines.append("BOUNDS")
    for reaction in model.reactions:
        lines.append(f" LO bound {reaction.id} {reaction.lower_bound!r}")
        lines.append(f" UP bound {reaction.id} {reaction.upper_bound!r}")
    stream.write("\n".join(lines) + "\nENDATA\n")
    stream.flush()


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_mnqp(program, model):
    with tempfile.NamedTemporaryFile("w", suffix=".mps") as file:
        write_mps(model, file)
        began = children_seconds()
        answer = subprocess.run(
            [program, "solve", file.name, "--ranges", "--format", "json"],
            check=True, stdout=subprocess.PIPE).stdout
        return json.loads(answer)["ranges"], children_seconds() - began


def main(program, name="iJO1366"):
    model = cobra.io.load_model(name)
    ranges, own = run_mnqp(program, model)
    began = time.process_time()
    table = flux_variability_analysis(model, processes=1)
    theirs = time.process_time() - began
    apart = {reaction: max(abs(ranges[reaction][0] - row.minimum),
                           abs(ranges[reaction][1] - row.maximum))
             for reaction, row in table.iterrows()}
    worst = max(apart, key=apart.get)
    varying = sum(least < greatest for least, greatest in ranges.values())
    print(f"{varying} of {len(ranges)} fluxes vary; the largest difference "
          f"is {apart[worst]:.1e}, at {worst}")
    print(f"mnqp {own:.3f} s, cobrapy {theirs:.2f} s, "
          f"ratio {own / theirs:.4f}")
    return 0 if apart[worst] <= 1e-6 else 1


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
