"""The paper's experiments, by the number of their section."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ihs.formats.library import entries
from ihs.formats.samples import sample
from ihs.model.instance import Instance
from ihs.search.params import PAPER_HARMONIES, Params
from ihs.studies.experiments import PACE, RUN_OVERHEAD, Contender, Experiment, with_budget

#: The classroom size: its runs, and about how long all of them take on one core.
_CLASSROOM_RUNS = 5
_CLASSROOM_SECONDS = 20

_FULL = Params(stop_at_bound=False)
_ONE = replace(_FULL, many_harmonies=False)
_BRANDIMARTE = tuple(f"mk{number:02}" for number in range(1, 11))
_RIVALS = [Contender(name.upper(), name, _FULL) for name in ("ihs", "ga", "pso", "bbo", "gwo")]


class Section(NamedTuple):
    title: str
    claim: str
    shops: Sequence[str]
    contenders: Sequence[Contender]

    def experiment(self, instances: Sequence[Instance], classroom: bool) -> Experiment:
        runs, harmonies = self._budget(classroom)
        contenders = [with_budget(contender, harmonies) for contender in self.contenders]
        return Experiment(instances=instances, contenders=contenders, runs=runs)

    def estimated_seconds(self, classroom: bool, cores: int) -> float:
        """Worked out from the library's list, so that nothing need be downloaded for it."""
        runs, harmonies = self._budget(classroom)
        each = RUN_OVERHEAD * len(self.shops) + PACE * harmonies * self._operations()
        return runs * len(self.contenders) * each / cores

    def _operations(self) -> int:
        return sum(
            entries()[name].operations if name in entries() else sample(name).operation_count
            for name in self.shops
        )

    def _budget(self, classroom: bool) -> tuple[int, int]:
        """The runs of each contender on each shop, and the harmonies of a run."""
        if not classroom:
            return 10, PAPER_HARMONIES
        pace = PACE * self._operations() * len(self.contenders) * _CLASSROOM_RUNS
        harmonies = min(100_000, int(_CLASSROOM_SECONDS / pace))
        return _CLASSROOM_RUNS, max(50, harmonies - harmonies % 50)


SECTIONS = {
    "4.1.1": Section(
        "The mixed start",
        "The mixed start has the better first best and more diversity, and converges faster.",
        ["mk02"],
        [
            Contender("Mixed start", "ihs", _ONE),
            Contender("Random start", "ihs", replace(_ONE, mixed_start=False)),
        ],
    ),
    "4.1.2": Section(
        "Many harmonies",
        "With 50 harmonies an iteration, the best is reached after fewer harmonies than with 1.",
        ["mk04"],
        [Contender("NHM 50", "ihs", _FULL), Contender("NHM 1", "ihs", _ONE)],
    ),
    "4.1.3": Section(
        "Intelligent mutation",
        "With mutation the mean is never worse, and better on 7 of 10 shops. The best is never "
        "worse, and better on 4.",
        _BRANDIMARTE,
        [
            Contender("With mutation", "ihs", _FULL),
            Contender("Without mutation", "ihs", replace(_FULL, mutation=False)),
        ],
    ),
    "4.2": Section(
        "Four rivals", "IHS has the best makespan on 9 of 10 shops.", _BRANDIMARTE, _RIVALS
    ),
    "4.3": Section(
        "Two factories",
        "IHS beats other methods in best and mean. Our copy of the paper lacks its two "
        "factories, so made-up shops of the same shape stand in.",
        ["engine-parts", "pump-parts"],
        _RIVALS,
    ),
}
