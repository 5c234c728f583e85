"""The made-up shops that come with the product."""

from functools import cache
from pathlib import Path

from ihs.formats.instance_json import instance_from
from ihs.formats.json_values import parse_json
from ihs.formats.reading import Context
from ihs.host import APP_FOLDER
from ihs.model.instance import Instance

#: From the smallest to the largest.
SAMPLES = (
    "tiny-workshop",
    "pump-parts",
    "engine-parts",
    "gearbox-plant",
    "machine-shop",
    "large-factory",
)
DEFAULT_SAMPLE = "gearbox-plant"
TEACHING_SAMPLE = "tiny-workshop"


def sample_file(name: str) -> Path:
    return APP_FOLDER / "sample_instances" / f"{name}.json"


@cache
def sample(name: str) -> Instance:
    return instance_from(parse_json(sample_file(name).read_text(encoding="utf-8")), Context(name))
