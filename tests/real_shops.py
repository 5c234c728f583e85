"""A real shop to test with. Random ones are in `benchmarks`."""

from ihs import Changeover, Clock, Instance, Job, Operation, Shift
from ihs.model.clock import DAYS

#: The example of the format's description. Its makespan is 2380.
WEEK = Instance(
    name="Week 1",
    machines=["Saw", "Lathe 1", "Lathe 2", "Booth", "Oven"],
    clock=Clock("2027-01-04T00:00", "minute"),
    shifts=[Shift("08:00", "16:00", DAYS[:5], ["Saw", "Lathe 1", "Lathe 2", "Booth"])],
    holidays=["2027-01-06"],
    changeovers=[Changeover(20, machines=["Booth"]), Changeover(45, "black", "white", ["Booth"])],
    jobs=[
        Job(
            "4711",
            [
                {"Saw": 60},
                Operation(
                    {"Lathe 1": 430, "Lathe 2": 520}, "20 Turn", {"Lathe 1": 30, "Lathe 2": 20}
                ),
                Operation({"Booth": 90}, family="white", wait=240),
                {"Oven": 120},
            ],
            due=2880,
            weight=2,
            quantity=100,
            labels={"Part": "Shaft"},
        )
    ],
)
