import signal
import sys

import pytest

import ihs
from benchmarks.processes import free_port, running, scheduler_command, worker_command
from ihs.studies.cluster import run_on_cluster
from ihs.studies.experiments import Contender, Experiment, in_order, run_trial
from tests.patience import PATIENCE_SECONDS

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def patient_client(monkeypatch):
    for name in ("_PATIENCE_SECONDS", "_SILENCE_SECONDS"):
        monkeypatch.setattr(f"ihs.studies.cluster.{name}", PATIENCE_SECONDS)


def test_no_run_is_lost_or_doubled_when_a_worker_is_killed(tmp_path):
    contender = Contender("ihs", params=ihs.Params(iterations=600))
    shops = [ihs.read("gearbox-plant")]
    trials = Experiment(instances=shops, contenders=[contender], runs=12).trials()
    local = [run_trial(trial)._replace(seconds=0) for trial in trials]
    port, runs = free_port(), []
    address = f"tcp://127.0.0.1:{port}"
    with (
        running(scheduler_command(port), port),
        running(worker_command(port), cwd=tmp_path) as doomed,
        running(worker_command(port), cwd=tmp_path),
    ):
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=PATIENCE_SECONDS)
        for ended in run_on_cluster(trials, address, warn=pytest.fail):
            runs += ended
            if len(runs) == 3:
                doomed.kill()
    assert [run._replace(seconds=0) for run in in_order(runs, trials)] == local


class WarningGivenError(Exception):
    pass


@pytest.mark.skipif(sys.platform == "win32", reason="It sends POSIX signals.")
@pytest.mark.parametrize("ending", ["SIGKILL", "SIGSTOP"])
def test_the_death_of_the_last_worker_is_told(tmp_path, monkeypatch, ending):
    def warn(message):
        raise WarningGivenError(message)

    # These last for minutes on any machine, so some are left when the first has ended.
    shops, contenders = [ihs.read("gearbox-plant")], [Contender("ihs")]
    trials = Experiment(instances=shops, contenders=contenders, runs=400, time_limit=0.3).trials()
    port, runs = free_port(), []
    address = f"tcp://127.0.0.1:{port}"
    with (
        running(scheduler_command(port), port),
        running(worker_command(port), cwd=tmp_path) as last,
    ):
        with distributed.Client(address) as client:
            client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
        with pytest.raises(WarningGivenError, match="The last worker is gone"):
            for ended in run_on_cluster(trials, address, warn):
                runs += ended
                last.send_signal(getattr(signal, ending))
                monkeypatch.setattr("ihs.studies.cluster._SILENCE_SECONDS", 2)
    assert 0 < len(runs) < len(trials)


def test_a_scheduler_that_does_not_answer_gets_a_clear_error(monkeypatch):
    monkeypatch.setattr("ihs.studies.cluster._PATIENCE_SECONDS", 0.5)
    with pytest.raises(ihs.InputError, match="No Dask scheduler answers at 'tcp://127"):
        next(run_on_cluster([], f"tcp://127.0.0.1:{free_port()}", warn=pytest.fail))
