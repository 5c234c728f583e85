"""A run that starts before the compiler has finished, so that a server that has slept shows it."""

from time import sleep

from ihs.search.run import Request, Search
from ihs.search.warmup import Kind, compiled

#: The method and the kind of shop that the server compiles first, unasked.
FIRST: tuple[str, Kind] = "ihs", "plain"
#: Filling a larger memory in plain Python would take longer than compiling.
_MOST_NOTES = 50_000
_PAUSE_SECONDS = 0.5


class EarlySearch(Search):
    """It goes on in plain Python until the loop is compiled, which changes nothing but its pace."""

    @staticmethod
    def suits(request: Request) -> bool:
        notes = request.params.hms * request.instance.operation_count
        is_first = (request.method, request.kind) == FIRST
        return is_first and notes <= _MOST_NOTES and not request.prove

    def _prepare(self) -> None:
        if self._running and not self._stopped and not compiled(*FIRST):
            sleep(_PAUSE_SECONDS)  # the compiler needs the core more
