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


def library_names(group: str | None) -> list[str]:
    """Those of one group, or else all, group by group."""
    groups = [group] if group else GROUPS
    return [name for own in groups for name, entry in entries().items() if entry.group == own]


def library_title(name: str) -> str:
    """The picker searches all of it, so the size has an x that can be typed."""
    entry = entries()[name]
    return f"{name} ({entry.jobs}x{entry.machines}), best {entry.upper} · {entry.authors}"
