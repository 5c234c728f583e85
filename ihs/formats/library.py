"""The library of standard instances: downloaded on first use, checked, and kept on disk."""

import csv
import hashlib
import os
import tempfile
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import Thread

from ihs.formats.detect import file_bytes, read_bytes
from ihs.formats.reading import Context
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance

_HOST = "https://raw.githubusercontent.com/SchedulingLab"
_FLEXIBLE_SHOPS = f"{_HOST}/fjsp-instances/350c28ee848aba766f58e1629235915559ba6bab"
_JOB_SHOPS = f"{_HOST}/jsp-instances/9bf131537a0469c43c60c020eb5e115118003cc4"
_PATIENCE_SECONDS = 4
_AUTHORS = {
    "barnes": "Chambers and Barnes (1996)",
    "behnke": "Behnke and Geiger (2012)",
    "brandimarte": "Brandimarte (1993)",
    "dauzere": "Dauzère-Pérès and Paulli (1994)",
    "fattahi": "Fattahi, Mehrabad and Jolai (2007)",
    "hurink": "Hurink, Jurisch and Thole (1994)",
    "kacem": "Kacem, Hammadi and Borne (2002)",
}
_JOB_SHOP_AUTHORS = {
    "abz": "Adams, Balas and Zawack (1988)",
    "ft": "Fisher and Thompson (1963)",
    "ko": "Da Col and Teppan (2021)",
    "la": "Lawrence (1984)",
    "lta": "Da Col and Teppan (2021)",
    "mt": "Boveroux, Ernst and Louveaux (2025)",
    "orb": "Applegate and Cook (1991)",
    "swv": "Storer, Wu and Vaccari (1992)",
    "ta": "Taillard (1993)",
    "yn": "Yamada and Nakano (1992)",
}
BOUNDS_SOURCE = "FJSPLib and JSPLib of August 2026, with schweminOPT of November 2026"
FLEXIBLE, CLASSIC, FACTORY, LARGE = GROUPS = (
    "Flexible job shops",
    "Classic job shops",
    "A real factory",
    "Very large job shops",
)


@dataclass(frozen=True)
class Entry:
    name: str
    path: str
    alias: str  # its name in FJSPLib
    jobs: int
    machines: int
    operations: int
    lower: int
    upper: int  # the best known makespan
    sha256: str

    @property
    def authors(self) -> str:
        return (_AUTHORS | _JOB_SHOP_AUTHORS)[self._folder]

    @property
    def is_flexible(self) -> bool:
        return self._folder in _AUTHORS

    @property
    def group(self) -> str:
        if self.is_flexible:
            return FLEXIBLE
        return {"mt": FACTORY, "ko": LARGE, "lta": LARGE}.get(self._folder, CLASSIC)

    @property
    def _folder(self) -> str:
        return self.path.split("/")[0]


@cache
def entries() -> dict[str, Entry]:
    with Path(__file__).with_name("library.csv").open(encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    return {
        name: Entry(name, path, alias, int(jobs), int(machines), int(ops), int(low), int(up), sha)
        for name, path, alias, jobs, machines, ops, low, up, sha in rows
    }


def find_entry(name: str) -> Entry | None:
    """Look an instance up by our name for it, its name in FJSPLib, or its path."""
    for entry in entries().values():
        if name.casefold() in (entry.name, entry.alias, entry.path.removesuffix(".txt")):
            return entry
    return None


def entry_with_content(data: bytes) -> Entry | None:
    digest = hashlib.sha256(data).hexdigest()
    return next((entry for entry in entries().values() if entry.sha256 == digest), None)


def local_file(entry: Entry) -> Path:
    """Where the instance is, if IHS_LIBRARY names a folder."""
    return Path(os.environ.get("IHS_LIBRARY", "")).expanduser() / entry.path


def library_instance(entry: Entry) -> Instance:
    source = os.environ.get("IHS_LIBRARY") or (_FLEXIBLE_SHOPS if entry.is_flexible else _JOB_SHOPS)
    try:
        if source.startswith(("http://", "https://")):
            data = _download_in_time(entry, source)
        else:
            data = file_bytes(local_file(entry))
        if hashlib.sha256(data).hexdigest() != entry.sha256:
            raise InputError("Its checksum is wrong.")
    except InputError as error:
        raise InputError(
            f"The library instance {quoted(entry.name)} could not be fetched. {error} The samples "
            "need no network, and IHS_LIBRARY can name a folder or address to use instead."
        ) from None
    return read_bytes(data, Context(entry.name)).instance


def _download_in_time(entry: Entry, source: str) -> bytes:
    """Sockets time out by themselves, but a name lookup or a trickle of bytes does not."""
    outcome: Future[bytes] = Future()

    def download() -> None:
        try:
            outcome.set_result(_download(entry, source))
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=download, daemon=True).start()
    try:
        return outcome.result(_PATIENCE_SECONDS)
    except TimeoutError:
        raise InputError(f"The server did not answer in {_PATIENCE_SECONDS} s.") from None
    except ValueError as error:
        is_checksum = "SHA256" in str(error)
        raise InputError("Its checksum is wrong." if is_checksum else f"{error}.") from None
    except OSError as error:
        if (response := getattr(error, "response", None)) is not None:
            raise InputError(f"The server answered with status {response.status_code}.") from None
        raise InputError("The server cannot be reached: is there a network?") from None


def _download(entry: Entry, source: str) -> bytes:
    import pooch  # slow to import, and seldom needed

    pooch.get_logger().setLevel("WARNING")
    folder = Path(os.environ.get("IHS_CACHE") or pooch.os_cache("ihs-scheduler"))
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as fallback:
        is_usable = os.access(folder, os.W_OK) or (folder / f"{entry.name}.txt").exists()
        file = pooch.retrieve(
            f"{source.rstrip('/')}/{entry.path}",
            known_hash=f"sha256:{entry.sha256}",
            fname=f"{entry.name}.txt",
            path=folder if is_usable else fallback,
            downloader=pooch.HTTPDownloader(timeout=2 * _PATIENCE_SECONDS),
        )
        return Path(file).read_bytes()
