"""What pickers call methods, samples and library instances."""

from ihs.formats.library import GROUPS, entries
from ihs.formats.samples import sample
from ihs.search.methods import METHODS

PLAIN_TITLES = {"ihs": "The paper's method (IHS)", "hybrid": "The best schedule (hybrid)"}


def method_title(name: str) -> str:
    return PLAIN_TITLES.get(name) or f"{METHODS[name].title} ({name.upper()})"


def sample_title(name: str) -> str:
    instance = sample(name)
    return f"{instance.name} ({len(instance.jobs)} × {len(instance.machines)})"


def library_names() -> list[str]:
    return sorted(entries(), key=lambda name: GROUPS.index(entries()[name].group))


def library_title(name: str) -> str:
    """The picker searches all of it."""
    entry = entries()[name]
    size = f"{entry.jobs} × {entry.machines}"
    return f"{name} ({size}), best {entry.upper} · {entry.group} · {entry.authors}"
