"""Output files appear whole or not at all, and never in place of an input."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from portal3._errors import InputError, brief


class OutputFile:
    """A path that is checked now, before any long work, and written later."""

    def __init__(self, path: str, inputs: Iterable[str | None] = ()) -> None:
        self._name = brief(path, 100)
        self._is_stream = os.path.exists(path) and not os.path.isfile(path)  # a pipe or a device
        self._path = path if self._is_stream else os.path.realpath(path)
        folder = os.path.dirname(self._path)
        if os.path.isdir(self._path):
            raise self._error("this is a folder, not a file")
        if not (self._is_stream or os.path.isdir(folder)):
            raise self._error("its folder does not exist")
        if not (self._is_stream or os.access(folder, os.W_OK)):
            raise self._error("its folder is read-only")
        if os.path.exists(path):
            if not os.access(path, os.W_OK):
                raise self._error("it is read-only")
            for source in filter(None, inputs):
                with suppress(OSError):  # a missing input is reported when it is read
                    if os.path.samestat(os.stat(0 if source == "-" else source), os.stat(path)):
                        raise self._error("it is also an input, and would be overwritten")

    def write(self, pieces: Iterable[bytes]) -> None:
        write_all([(self, pieces)])

    @contextmanager
    def drafted(self, pieces: Iterable[bytes]) -> Iterator[None]:
        """Write beside the path, and rename once the block has ended well."""
        draft = os.path.join(os.path.dirname(self._path), f".portal3-{secrets.token_hex(8)}")
        try:
            if self._is_stream:
                with open(self._path, "wb") as stream:
                    stream.writelines(pieces)
                yield
                return
            with open(draft, "xb") as file:
                with suppress(FileNotFoundError):
                    shutil.copymode(self._path, draft)
                file.writelines(pieces)
                file.flush()
                os.fsync(file.fileno())
            yield
            os.replace(draft, self._path)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise self._error(str(error.strerror)) from None
        finally:
            with suppress(OSError):
                os.remove(draft)

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self._name}: cannot be written: {cause}")


Output = tuple[OutputFile, Iterable[bytes]]


def write_all(outputs: Iterable[Output]) -> None:
    """Write every file or none, so that a failure leaves any old files intact."""
    with ExitStack() as drafts:
        for file, pieces in outputs:
            drafts.enter_context(file.drafted(pieces))


def check_distinct(paths: Iterable[str | None]) -> None:
    seen = set()
    for path in filter(None, paths):
        if os.path.realpath(path) in seen:
            raise InputError(f"{brief(path, 100)}: cannot be written: two outputs have this name")
        seen.add(os.path.realpath(path))
