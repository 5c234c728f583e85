"""Hand a result over: first to its file, and only then to the terminal."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex

from ihs.commands.common import complain
from ihs.formats.saving import refuse_overwriting, save_whole, writing
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.plots.result_files import result_bytes, result_extension


class Output:
    """The file that --output names, if any. What can be checked is checked before the run."""

    def __init__(self, path: Path | None, inputs: Iterable[Path]) -> None:
        self._path = path
        if path is None:
            return
        refuse_overwriting(path, inputs)
        with at("--output"), writing(path):
            result_extension(path)
            if not path.parent.is_dir() or path.is_dir():
                raise InputError(f"{quoted(path)} is not a file in an existing folder.")

    @contextmanager
    def saved_first(self, instance: Instance, result: Result) -> Iterator[None]:
        """Print inside this. If saving failed, that is the last word."""
        failure = None
        if self._path is not None:
            try:
                save_whole(self._path, result_bytes(instance, result, result_extension(self._path)))
            except InputError as error:
                failure = InputError(f"{error} {_rescue(result_bytes(instance, result, 'json'))}")
        try:
            yield
        finally:
            if failure:
                raise failure


def _rescue(content: bytes) -> str:
    """Keep a result anywhere at all, and say where."""
    for folder in (tempfile.gettempdir, Path.home, Path.cwd):
        with suppress(InputError, OSError, RuntimeError):
            path = Path(folder()) / f"ihs-result-{token_hex(4)}.json"
            save_whole(path, content)
            return f"The result was kept in {path}"
    complain(content.decode())
    return "No other folder took the result either, so it is printed above."
