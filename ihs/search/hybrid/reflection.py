"""Douglas and Rachford's method, on operations as points in time: their middles.

A row is a job or a machine. The points are reflected at the nearest ones that overlap in no job,
then at the nearest that overlap on no machine, and take a stride towards the outcome.
"""

from typing import NamedTuple

import numpy as np

from ihs.jit import jitable, kernel
from ihs.model.arrays import Floats, Ids, Ints, Shop, offsets, zeros

#: The most that the horizon changes in a round, and the weight of a new point in the mean.
_GIVE, _SMOOTHING = 0.003, 0.05


class Cloud(NamedTuple):
    points: Floats
    mirrored: Floats
    mean: Floats  # of the nearest points of late: the order that the cloud stands for
    time: Floats
    members: Ids  # of the jobs, and then of the machines
    first_member: Ints
    jobs: int
    least_horizon: float
    #: A stack of pools. A pool is a run of a row's operations that push each other.
    pool_end: Ints
    pool_weight: Floats
    pool_idle: Floats  # summed by weight


def new_cloud(shop: Shop, option: Ints, points: Floats, least_horizon: float) -> Cloud:
    machine, count = shop.machine[option], shop.operations
    queues = np.bincount(machine, minlength=shop.machines)[: shop.machines]
    return Cloud(
        points=points,
        mirrored=points.copy(),
        mean=points.copy(),
        time=shop.time[option].astype(float),
        members=np.append(np.arange(count), np.lexsort((points, machine))).astype(np.uint16),
        first_member=offsets(np.append(np.diff(shop.first_operation), queues)),
        jobs=shop.jobs,
        least_horizon=least_horizon,
        pool_end=zeros(count + 1),
        pool_weight=np.zeros(count + 1),
        pool_idle=np.zeros(count + 1),
    )


@jitable
def reflect_row(cloud: Cloud, first: int, last: int, horizon: float) -> None:
    """Mirror a row at the nearest points that fit the horizon in its order. Long ones yield least.

    Without overlap, the idle time before an operation never falls along the row. So this is an
    isotonic regression, by pooling. SciPy's would hold the GIL.
    """
    members, mirrored, time = cloud.members, cloud.mirrored, cloud.time
    pools, work = 0, 0.0
    for place in range(first, last):
        op = members[place]
        weight = time[op] + 1e-3
        idle = weight * (mirrored[op] - work - time[op] / 2)
        work += time[op]
        while pools > 0 and cloud.pool_idle[pools] * weight > idle * cloud.pool_weight[pools]:
            idle += cloud.pool_idle[pools]
            weight += cloud.pool_weight[pools]
            pools -= 1
        pools += 1
        cloud.pool_end[pools], cloud.pool_weight[pools] = place, weight
        cloud.pool_idle[pools] = idle
    pool, before = 1, 0.0
    for place in range(first, last):
        op = members[place]
        pool += place > cloud.pool_end[pool]
        idle = cloud.pool_idle[pool] / cloud.pool_weight[pool]
        nearest = min(max(idle, 0.0), horizon - work) + before + time[op] / 2
        before += time[op]
        mirrored[op] = 2 * nearest - mirrored[op]
        cloud.mean[op] += _SMOOTHING * (nearest - cloud.mean[op])


@jitable
def _sort_row(members: Ids, mirrored: Floats, first: int, last: int) -> None:
    """By insertion, since a round changes the order little."""
    for end in range(first + 1, last):
        op, place = members[end], end
        while place > first and mirrored[members[place - 1]] > mirrored[op]:
            members[place] = members[place - 1]
            place -= 1
        members[place] = op


@kernel
def reflect(cloud: Cloud, rounds: int, horizon: float, stride: float, wanted: float) -> float:
    """Make some rounds, and return the new horizon.

    The strife is how far jobs and machines disagree, in mean times. The horizon widens while there
    is more of it than `wanted`, and narrows while there is less.
    """
    points, mirrored, time = cloud.points, cloud.mirrored, cloud.time
    for _ in range(rounds):
        for row in range(len(cloud.first_member) - 1):
            first, last = cloud.first_member[row], cloud.first_member[row + 1]
            if row >= cloud.jobs:
                _sort_row(cloud.members, mirrored, first, last)
            reflect_row(cloud, first, last, horizon)
        strife = work = 0.0
        for op in range(len(points)):
            strife += abs(mirrored[op] - points[op]) / 2 * time[op]
            work += time[op]
        strife *= len(points) / max(work * work, 1.0)
        growth = 1 + _GIVE * (strife - wanted) / (strife + wanted)
        growth = max(growth, cloud.least_horizon / horizon)
        horizon *= growth
        for op in range(len(points)):
            points[op] = mirrored[op] = growth * (points[op] + stride * (mirrored[op] - points[op]))
    return horizon
