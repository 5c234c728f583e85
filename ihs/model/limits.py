"""The largest input that is accepted."""

from ihs.model.errors import InputError

MAX_FILE_BYTES = 5 * 2**20
MAX_UNPACKED_BYTES = 50 * 2**20
MAX_CELLS = 3_000_000
MAX_JSON_DEPTH = 32
MAX_OPERATIONS = 20_000
MAX_MACHINES = 1_000
MAX_OPTIONS = 500_000
MAX_NAME_LENGTH = 200
MAX_TIME = 10**9
#: Up to here a float still holds every time with four decimals exactly.
MAX_HORIZON = 10**11


class LimitError(InputError):
    """The input is larger than is accepted, however it is read."""


def check_size(*, operations: int = 0, machines: int = 0, options: int = 0) -> None:
    """Refuse a shop that is too large. Readers call this as they count, to refuse early."""
    if operations > MAX_OPERATIONS:
        raise LimitError(f"the shop has more than {MAX_OPERATIONS:,} operations, the limit.")
    if machines > MAX_MACHINES:
        raise LimitError(f"the shop has more than {MAX_MACHINES:,} machines, the limit.")
    if options > MAX_OPTIONS:
        raise LimitError(f"the shop has more than {MAX_OPTIONS:,} machine options, the limit.")
