"""Let a project in, within the server's limits."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.visit.settings import held_to_limits
from ihs.model.instance import Instance


class HostGate(NamedTuple):
    limits: HostLimits

    def admit(self, instance: Instance) -> None:
        self.limits.admit(instance)

    def held(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return held_to_limits(settings, self.limits.max_seconds)
