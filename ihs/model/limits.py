"""The largest input that is accepted."""

from ihs.model.errors import InputError

MAX_FILE_BYTES = 5 * 2**20
MAX_UNPACKED_BYTES = 50 * 2**20
#: The largest shop's result fits, with the longest names. Results are never uploaded to a server.
MAX_RESULT_BYTES = 64 * 2**20
MAX_FILES = 20
MAX_CELLS = 3_000_000
MAX_JSON_DEPTH = 32
MAX_OPERATIONS = 20_000
MAX_MACHINES = 1_000
MAX_OPTIONS = 500_000
MAX_NAME_LENGTH = 200
MAX_TIME = 10**9
#: Up to here a float still holds every time with four decimals exactly.
MAX_HORIZON = 10**11
#: How far from the clock's start a plan may reach, were all its work done one piece after another.
MAX_YEARS = 1_000
MAX_SHIFTS = 2_000
MAX_HOLIDAYS = 5_000
MAX_OVERTIME = 20_000
#: Shifts worked up to the last holiday or overtime. Machines with the same hours count once.
MAX_SHIFTS_WORKED = 2_000_000
#: A rule counts once for each machine that it names.
MAX_CHANGEOVERS = 100_000
MAX_FAMILIES = 1_000
#: Pairs of families that can meet on a machine, over all machines.
MAX_FAMILY_PAIRS = 10_000_000
MAX_WEIGHT = 10**6
MAX_LABELS = 50
MAX_LABEL_LENGTH = 1_000


class LimitError(InputError):
    """The input is larger than is accepted, however it is read."""


def check_size(*, operations: int = 0, machines: int = 0, options: int = 0) -> None:
    """Refuse a shop that is too large. Readers call this as they count, to refuse early."""
    if operations > MAX_OPERATIONS or machines > MAX_MACHINES or options > MAX_OPTIONS:
        check_count(operations, MAX_OPERATIONS, "operations")
        check_count(machines, MAX_MACHINES, "machines")
        check_count(options, MAX_OPTIONS, "machine options")


def check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise LimitError(f"the shop has more than {most:,} {what}, the limit.")
