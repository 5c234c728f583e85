"""Plain shops, beside another checkout in the same run: compiling, speed and schedules.

Usage: python -m benchmarks.versus_release FOLDER, which holds the other `ihs`.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks.common import CORE, ROOT, show

ROUNDS = 3
#: The rounds share them. Three in all could not tell a gain from noise.
SEEDS = range(1, 13)
_MEASURE = """
import json, sys, time, ihs
from ihs.formats.library import entries
from ihs.search.warmup import warm_up

seconds, starts, shop = {}, {}, ihs.read("mk06")
for method in ("ihs", "hybrid", "ga"):
    began = time.process_time()
    warm_up(method)
    seconds[f"Compiling {method}"] = time.process_time() - began
for method, iterations in (("ihs", 1000), ("ga", 1000), ("hybrid", 60)):
    params, paces = ihs.Params(iterations=iterations, stop_at_bound=False), []
    for seed in range(5):
        result = ihs.solve(ihs.read("mk10"), method, params, seed=seed, threads=1)
        paces.append(result.seconds / result.evaluations)
    seconds[f"An evaluation of {method}"] = min(paces)
for method in ("ihs", "hs", "ga", "pso", "bbo", "gwo"):
    starts[method] = [[*task] for task in ihs.solve(shop, method, iterations=50).schedule]
above = [
    ihs.solve(ihs.read(name), "hybrid", seed=seed, time_limit=1).makespan
    / entries()[name].upper - 1
    for name in sys.argv[2:]
    for seed in json.loads(sys.argv[1])
]
print(json.dumps([seconds, starts, [100 * max(0, share) for share in above]]))
"""


def measure(folder: Path, seeds: range) -> Any:
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(folder)}
        command = [sys.executable, "-c", _MEASURE, json.dumps([*seeds]), *CORE]
        return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


def main(other: Path) -> None:
    rounds = [SEEDS[first::ROUNDS] for first in range(ROUNDS)]
    pairs = [(measure(ROOT, seeds), measure(other, seeds)) for seeds in rounds]
    rows = []
    for title in pairs[0][0][0]:
        ours, theirs = (min(pair[side][0][title] for pair in pairs) for side in (0, 1))
        rows.append([title, round(ours / theirs, 3)])
    show([f"Least of {ROUNDS}", "This one over the other"], rows)
    ours, theirs = (fmean(fmean(pair[side][2]) for pair in pairs) for side in (0, 1))
    print(f"The core after 1 s: {ours:.3f} % above the best known, against {theirs:.3f} %.")
    print("The seeds give the same schedules:", pairs[0][0][1] == pairs[0][1][1])


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
