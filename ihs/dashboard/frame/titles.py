"""What pickers call methods, samples and library instances."""

from ihs.formats.library import entries
from ihs.formats.samples import sample
from ihs.search.methods import METHODS

PLAIN_TITLES = {"ihs": "The paper's method (IHS)", "hybrid": "The best schedule (hybrid)"}


def method_title(name: str) -> str:
    return PLAIN_TITLES.get(name) or f"{METHODS[name].title} ({name.upper()})"


def sample_title(name: str) -> str:
    instance = sample(name)
    return f"{instance.name} ({len(instance.jobs)} × {len(instance.machines)})"


def library_title(name: str) -> str:
    entry = entries()[name]
    return f"{name} ({entry.jobs} × {entry.machines}), {entry.authors}"
