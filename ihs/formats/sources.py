"""Open a shop by what a user calls it: a file, a sample or a library instance."""

from dataclasses import dataclass
from pathlib import Path

from ihs.formats.detect import file_bytes, read_bytes, shop_name
from ihs.formats.library import Entry, entry_with_content, find_entry, library_instance
from ihs.formats.reading import Choices, Context, Reading
from ihs.formats.samples import SAMPLES, sample
from ihs.model.errors import InputError, listed, quoted


@dataclass(frozen=True)
class Source:
    """A shop, and what is known of where it came from."""

    reading: Reading
    #: The name under which anyone can open it, if it is a sample or library instance.
    public_name: str | None = None
    #: The library's entry, also for an uploaded copy of its file.
    entry: Entry | None = None


def open_named(name: str) -> Source:
    if (key := name.casefold().replace(" ", "-").replace("_", "-")) in SAMPLES:
        return Source(Reading(sample(key), "Made-up sample"), key)
    if entry := find_entry(name):
        reading = Reading(library_instance(entry), f"Library instance by {entry.authors}")
        return Source(reading, entry.name, entry)
    raise InputError(
        f"There is no file, sample or library instance {quoted(name)}. "
        f"The samples are {listed(SAMPLES)}; library instances have names such as 'mk01'."
    )


def open_bytes(data: bytes, context: Context) -> Source:
    return Source(read_bytes(data, context), entry=entry_with_content(data))


def open_path(name: str | Path, choices: Choices) -> Source:
    """A file, or else the sample or library instance of that name."""
    path = Path(name)
    try:
        is_file = path.exists() and not (
            path.is_dir() and (str(name) in SAMPLES or find_entry(str(name)))
        )
    except (OSError, ValueError):
        is_file = False
    if not is_file:
        return open_named(str(name))
    return open_bytes(file_bytes(path), Context(shop_name(path.name), choices))
