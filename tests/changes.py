"""Changes to test with."""

from dataclasses import replace
from typing import get_args

from hypothesis import strategies as st

from ihs.model import scenario as kinds

KINDS = get_args(kinds.Change)


@st.composite
def changes_of(draw, shop, kind):
    job = draw(st.sampled_from(shop.jobs))
    number = draw(st.integers(1, len(job.operations)))
    machine = draw(st.sampled_from(sorted(job.operations[number - 1])))
    name = draw(st.sampled_from(["Twin", "Twin", "M1"]))
    time = draw(st.integers(0, 12))
    estimated = draw(st.just(()) | st.tuples(st.booleans(), st.booleans()))
    arguments = {
        kinds.MachineDown: (machine, time, time + 3, *estimated[:1]),
        kinds.RemoveMachine: (machine,),
        kinds.CopyMachine: (machine, name),
        kinds.ScaleMachine: (machine, draw(st.sampled_from([0.5, 2]))),
        kinds.SetTime: (job.name, number, machine, time),
        kinds.AddJob: (replace(job, name="Rush"),),
        kinds.RemoveJob: (job.name,),
        kinds.ReleaseJob: (job.name, time),
        kinds.PinOperation: (job.name, number, machine, draw(st.none() | st.just(time))),
        kinds.SetDue: (job.name, time),
        kinds.SetWeight: (job.name, time),
        kinds.SetQuantity: (job.name, draw(st.sampled_from([5, 0.5, 20]))),
        kinds.AddOvertime: (machine, time, time + 6),
        kinds.ReportProgress: (job.name, number, machine, time // 2, time, *estimated),
        kinds.NotStarted: (job.name, number),
        kinds.SetLeftOut: (("Transport is not planned.",),),
        kinds.Unpin: (job.name, number),
        kinds.RetireJobs: ((job.name,),),
    }
    return kind(*arguments[kind])
