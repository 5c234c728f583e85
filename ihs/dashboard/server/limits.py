"""The limits that a host sets through the environment. The defaults suit Community Cloud."""

import math
import os
from dataclasses import dataclass

from ihs.model.errors import InputError
from ihs.model.instance import Instance

#: An experiment or a search for the bottleneck may take this many runs' time.
STUDY_FACTOR = 10
_OPTIONS_AN_OPERATION = 25


@dataclass(frozen=True)
class HostLimits:
    max_seconds: float = 60
    max_operations: float = 5_000
    max_queue: float = 200
    grace_seconds: float = 120  # a dropped connection may resume for this long

    @classmethod
    def from_environment(cls) -> "HostLimits":
        is_lifted = os.environ.get("IHS_LIMITS") == "off"
        values = vars(cls(math.inf, math.inf, math.inf) if is_lifted else cls()).copy()
        for name in values:
            variable = f"IHS_{name.upper()}"
            try:
                values[name] = float(os.environ.get(variable, values[name]))
                if not values[name] > 0:
                    raise ValueError
            except ValueError:
                raise InputError(f"The setting {variable} must be a number above 0.") from None
        return cls(**values)

    def admit(self, instance: Instance) -> None:
        most_options = self.max_operations * _OPTIONS_AN_OPERATION
        if instance.operation_count > self.max_operations or instance.option_count > most_options:
            raise InputError(
                f"This server takes shops of up to {self.max_operations:,.0f} operations and "
                f"{most_options:,.0f} machine options, and this one has "
                f"{instance.operation_count:,} and {instance.option_count:,}. "
                "On your own machine, 'ihs app' has no such limit."
            )
