"""Slow steps are done once: their results are kept in folders named after all that went into them."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from tooling.environment import ROOT


def digest(contents: Iterable[bytes]) -> str:
    """A short name for these contents.

    >>> digest([b"ab", b"c"]) == digest([b"a", b"bc"])
    False
    """
    return hashlib.sha256(b"".join(hashlib.sha256(content).digest() for content in contents)).hexdigest()[:12]


def cached(name: str, inputs: Iterable[bytes], make: Callable[[Path], object]) -> Path:
    """The folder that `make` fills from these inputs. It appears whole or not at all, so builds may share the cache."""
    cache = Path(os.environ.get("TRIGPOINT_CACHE") or ROOT / ".cache").resolve()
    folder = cache / f"{name}-{digest(inputs)}"
    if folder.is_dir():
        return folder
    cache.mkdir(parents=True, exist_ok=True)
    draft = Path(tempfile.mkdtemp(prefix="draft-", dir=cache))
    try:
        make(draft)
        draft.rename(folder)
    except OSError:
        if not folder.is_dir():  # otherwise another build finished first
            raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return folder
