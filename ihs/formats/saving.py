"""Put a file on disk whole, or leave what was there."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ihs.interrupts import uninterrupted
from ihs.model.errors import InputError, quoted


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError) as error:  # the second for a loop of links
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{quoted(path)} cannot be written: {cause}.") from None


def refuse_overwriting(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse to write to a file that is being read, by whatever path or link."""
    for other in inputs:
        with suppress(OSError):
            if path.samefile(other):
                raise InputError(
                    f"Writing {quoted(path)} would replace {quoted(other.name)}, which is being "
                    "read. Choose another file."
                )


def save_whole(path: Path, content: bytes) -> None:
    with writing(path):
        if path.exists() and not path.is_file():  # a pipe or a device
            path.write_bytes(content)
            return
        target = path.resolve()
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with uninterrupted():
            if target.exists() and not os.access(target.parent, os.W_OK):
                _overwrite(target, content)
            else:
                _swap_in(target, content)


def _swap_in(target: Path, content: bytes) -> None:
    draft = target.with_name(f".ihs-{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # no such file yet, or a disk without permissions
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _overwrite(target: Path, content: bytes) -> None:
    """For a folder that takes no new file. Room is claimed before any old byte is touched."""
    with target.open("r+b") as file:
        old_size = file.seek(0, os.SEEK_END)
        try:
            file.write(content[old_size:])
            file.flush()
        except OSError:
            os.truncate(target, old_size)
            raise
        file.seek(0)
        file.write(content[:old_size])
        file.truncate(len(content))
