"""Open a shop by what a user calls it: a file, a sample or a library instance."""

from dataclasses import dataclass, replace
from pathlib import Path

from ihs.formats.choices import File
from ihs.formats.chosen_clock import with_chosen_clock
from ihs.formats.detect import file_bytes, read_bytes, shop_name
from ihs.formats.instance_json import instance_from
from ihs.formats.json_values import Fields, as_object, as_text, required
from ihs.formats.library import Entry, entry_with_content, find_entry, library_instance, local_file
from ihs.formats.project_file import is_project, project_fields
from ihs.formats.reading import Choices, Context, Reading
from ihs.formats.recipe_file import read_recipe
from ihs.formats.samples import SAMPLES, sample, sample_file
from ihs.model.errors import InputError, listed, quoted


@dataclass(frozen=True)
class Source:
    """A shop, and what is known of where it came from."""

    reading: Reading
    #: The name under which anyone can open it, if it is a sample or library instance.
    public_name: str | None = None
    #: The library's entry, also for an uploaded copy of its file.
    entry: Entry | None = None


def _sample_key(name: str) -> str:
    return name.casefold().replace(" ", "-").replace("_", "-")


def open_named(name: str) -> Source:
    if (key := _sample_key(name)) in SAMPLES:
        return Source(Reading(sample(key), "Made-up sample"), key)
    if entry := find_entry(name):
        reading = Reading(library_instance(entry), f"Library instance by {entry.authors}")
        return Source(reading, entry.name, entry)
    raise InputError(
        f"There is no file, sample or library instance {quoted(name)}. "
        f"The samples are {listed(SAMPLES)}; library instances have names such as 'mk01'."
    )


def project_source(fields: Fields) -> Source:
    """The shop of a project."""
    shop = required(fields, "shop")
    if isinstance(shop, str):
        return open_named(as_text(shop, "'shop'"))
    instance = instance_from(shop, Context())
    entry = find_entry(str(fields.get("library")))
    if entry and (entry.jobs, entry.operations) != (len(instance.jobs), instance.operation_count):
        entry = None
    recipe = read_recipe(as_object(fields["recipe"], "'recipe'")) if "recipe" in fields else None
    return Source(Reading(instance, "Saved work", recipe=recipe), entry=entry)


def open_bytes(data: bytes, context: Context) -> Source:
    if is_project(data):
        return _as_chosen(project_source(project_fields(data)), context)
    reading = read_bytes(data, context)
    return Source(reading, entry=None if reading.instance.extras else entry_with_content(data))


def _as_chosen(source: Source, context: Context) -> Source:
    if context.choices.with_files:
        raise InputError("Further files go only with a table, not with a project or a named shop.")
    shop = with_chosen_clock(source.reading.instance, context)
    reading = replace(
        source.reading, instance=shop, notes=tuple(context.notes), guesses=tuple(context.guesses)
    )
    return replace(source, reading=reading) if shop is source.reading.instance else Source(reading)


def file_at(path: Path) -> File:
    return File(path.name, file_bytes(path), path)


def files_behind(name: str | Path) -> list[Path]:
    """The files that opening this name may read."""
    if _is_file(name):
        return [Path(name)]
    if (key := _sample_key(str(name))) in SAMPLES:
        return [sample_file(key)]
    entry = find_entry(str(name))
    return [local_file(entry)] if entry else []


def open_path(name: str | Path, choices: Choices) -> Source:
    """A file, or else the sample or library instance of that name."""
    return open_with(name, Context(choices=choices))


def open_with(name: str | Path, context: Context) -> Source:
    if not _is_file(name):
        return _as_chosen(open_named(str(name)), context)
    context.file, context.name = Path(name).name, shop_name(Path(name).name)
    return open_bytes(file_bytes(Path(name)), context)


def _is_file(name: str | Path) -> bool:
    path = Path(name)
    try:
        return path.exists() and not (
            path.is_dir() and (str(name) in SAMPLES or find_entry(str(name)))
        )
    except (OSError, ValueError):
        return False
