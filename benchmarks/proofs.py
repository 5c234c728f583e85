"""How many of the library's flexible shops `--prove` closes in 20 s, and the gap that is left."""

from statistics import fmean

import ihs
from benchmarks.common import confirmed, show
from ihs.formats.library import entries

SECONDS = 20


def main() -> None:
    rows, results = [], []
    for name, entry in entries().items():
        if entry.is_flexible:
            shop = ihs.read(name)
            result = ihs.solve(shop, "hybrid", time_limit=SECONDS, prove=True)
            assert result.lower_bound <= entry.upper, name
            results.append(result)
            makespan, gap = confirmed(shop, result.schedule), round(100 * result.gap, 1)
            rows.append([name, makespan, result.lower_bound, gap, result.bound_source])
            print(*rows[-1], result.seconds, flush=True)
    show(["Instance", "Makespan", "Bound", "Gap (%)", "From"], rows)
    proven, gap = sum(r.status == "optimal" for r in results), fmean(r.gap for r in results)
    print(f"{proven} of {len(results)} are proven. The mean gap is {gap:.2%}.")


if __name__ == "__main__":
    main()
