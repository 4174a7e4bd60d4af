"""One run at a time in a folder."""

import fcntl
import os
from pathlib import Path

from mlroot.support.errors import InputError


def hold_lock(folder: Path) -> None:
    """Keep other runs out of a folder until this process ends, however it ends."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        descriptor = os.open(folder / ".lock", os.O_CREAT | os.O_RDWR)
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"another run is writing under {folder.parent.resolve()}") from None
    except OSError:
        pass  # some cluster file systems have no locks; outputs are renamed into place anyway
