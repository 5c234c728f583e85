"""ihs bench"""

from pathlib import Path
from typing import Annotated

import typer

from ihs.commands import options
from ihs.commands.common import complain, open_shop, params_from, progress_bar
from ihs.commands.reading_flags import with_reading_flags
from ihs.formats.reading import Choices
from ihs.formats.saving import refuse_overwriting, writing
from ihs.formats.sources import files_behind
from ihs.formats.text_tables import markdown_table
from ihs.host import usable_cores
from ihs.model.errors import quoted
from ihs.model.goals import MAKESPAN, goal_for, goal_warning
from ihs.model.wording import measure_title
from ihs.search.params import whole_number
from ihs.studies.cluster import run_on_cluster
from ihs.studies.experiments import Contender, Experiment, distinctly_named, in_order, run_trials
from ihs.studies.run_log import RunLog
from ihs.studies.statistics import TITLES, grouped, rank_test, summarise


@with_reading_flags
def bench(
    files: Annotated[list[str], typer.Argument(help="Files, samples or library instances.")],
    method: Annotated[
        list[str] | None, typer.Option(help="Repeat to compare. Default: ihs.")
    ] = None,
    runs: Annotated[
        int, typer.Option(help="Runs of each method on each shop, with seeds from 1.")
    ] = 10,
    iterations: options.Iterations = None,
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    hms: options.Hms = None,
    hmcr: options.Hmcr = None,
    par: options.Par = None,
    nhm: options.Nhm = None,
    pim: options.Pim = None,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    output: Annotated[Path, typer.Option(help="Gets a row a run.")] = Path("runs.csv"),
    goal: options.Goal = MAKESPAN,
    *,
    choices: Choices,
) -> None:
    """Compare methods over many runs. After an interruption, the same command goes on."""
    methods = list(dict.fromkeys(method or ["ihs"]))
    params = params_from(
        methods, iterations=iterations, hms=hms, hmcr=hmcr, par=par, nhm=nhm, pim=pim
    )
    cores = usable_cores() if threads is None else whole_number(threads, "threads", 1, 1024)
    sources = [open_shop(file, choices) for file in dict.fromkeys(files)]
    instances = distinctly_named([source.reading.instance for source in sources])
    for instance in instances:
        if warning := goal_warning(instance, goal):
            complain(f"Warning: {quoted(instance.name)}: {warning}")
    trials = Experiment(
        instances=instances,
        contenders=[Contender(name, name, params) for name in methods],
        runs=runs,
        time_limit=time_limit,
        goal=goal,
    ).trials()
    inputs = [path for file in files for path in files_behind(file)]
    refuse_overwriting(output, inputs + choices.paths)
    with writing(output):
        log = RunLog(output, trials)
    done = list(log.done)
    if done:
        complain(f"{len(done)} of {len(trials)} runs are already in {output}.")
    batches = (
        run_on_cluster(log.missing, scheduler, complain)
        if scheduler
        else run_trials(log.missing, cores)
    )
    try:
        with progress_bar("Preparing the solver") as show:
            for ended in batches:
                for run in ended:
                    with writing(output):
                        log.add(run)
                done += ended
                show(len(done) / len(trials), f"{len(done)} of {len(trials)} runs")
    except KeyboardInterrupt:
        complain(f"Interrupted after {len(done)} of {len(trials)} runs. The same command goes on.")
        raise typer.Exit(130) from None

    done = in_order(done, trials)
    known = {i.name: s.entry.upper for i, s in zip(instances, sources, strict=True) if s.entry}
    if goal != MAKESPAN or any(instance.clock for instance in instances):
        for instance in instances:
            print(f"{instance.name}: {measure_title(instance, goal_for(instance, goal))}")
    print(markdown_table(TITLES, summarise(done, known)))
    if len(methods) > 1:
        for shop, contenders in grouped(done).items():
            print(f"{shop}: {rank_test(contenders)}")
