"""The checksum of a function's code changes exactly when code that it can run does."""

import base64
import hashlib
import importlib
import os
import shutil
import time

import pytest

from mlroot.support import code_digest, installed
from mlroot.support.code_digest import module_digest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file in a working folder, or with the prefix site-packages/ installs one."""
    (tmp_path / "site-packages").mkdir()
    monkeypatch.syspath_prepend(tmp_path / "site-packages")
    monkeypatch.syspath_prepend(tmp_path)

    def write(name, text=""):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    return write


def digest(name="lab.tests"):
    """As a new process would find it."""
    importlib.invalidate_caches()
    for value in [*vars(code_digest).values(), *vars(installed).values()]:
        if hasattr(value, "cache_clear"):
            value.cache_clear()
    return module_digest(name)


def install(write, name, version="1.0", source="", requires=()):
    write(f"site-packages/{name}/__init__.py", source)
    lines = [f"Name: {name}", f"Version: {version}"]
    lines += [f"Requires-Dist: {requirement}" for requirement in requires]
    write(f"site-packages/{name}-0.dist-info/METADATA", "\n".join(lines))
    checksum = base64.urlsafe_b64encode(hashlib.sha256(source.encode()).digest()).decode()
    record = f"{name}/__init__.py,sha256={checksum},1\n{name}-0.dist-info/RECORD,,\n"
    write(f"site-packages/{name}-0.dist-info/RECORD", record)


@pytest.mark.parametrize(
    ("source", "edited"),
    [
        ("", "lab/__init__.py"),
        ("", "lab/setup.py"),  # which the parent imports
        ("def f():\n    import helper", "helper.py"),
        ("from .inner.deep import x", "lab/inner/__init__.py"),
        ("from .inner import deep", "lab/inner/deep.py"),
        ("from .inner import *", "lab/inner/deep.py"),
        ("import space.nested.part", "space/nested/part.py"),  # namespace packages
        ("import importlib\nimportlib.import_module('helper')", "helper.py"),
        ("def f(name):\n    __import__('lab.inner.' + name)", "lab/inner/deep.py"),
    ],
)
def test_an_edit_to_code_that_can_run_changes_it(write, source, edited):
    write("lab/__init__.py", "from lab import setup")
    write("lab/tests.py", source)
    for name in ("lab/setup", "lab/inner/__init__", "lab/inner/deep", "space/nested/part"):
        write(f"{name}.py")
    write("helper.py")
    before = digest()
    write("unrelated.py", "x = 1")
    assert digest() == before
    write(edited, "x = 1")
    assert digest() != before


def test_a_module_that_is_not_imported_does_not_count(write):
    write("lab/__init__.py")
    write("lab/tests.py", "import json")
    before = digest()
    write("lab/plots.py", "x = 1")
    assert digest() == before


@pytest.mark.parametrize(
    ("name", "change", "counts"),
    [
        ("dependency", {"version": "2.0"}, True),
        ("dependency", {"source": "x = 1"}, True),  # reinstalled under the same version
        ("wanted", {"version": "2.0"}, True),
        ("optional", {"version": "2.0"}, False),
    ],
)
def test_an_upgrade_of_what_a_called_package_requires_changes_it(write, name, change, counts):
    write("lab/tests.py", "def f():\n    from called import g")
    install(write, "called", requires=["dependency>=1", "Middle[fast]", "optional; extra=='doc'"])
    install(write, "middle", requires=['wanted; extra == "fast"'])
    for package in ("dependency", "wanted", "optional"):
        install(write, package)
    before = digest()
    install(write, name, **change)
    assert (digest() != before) == counts


def test_an_edit_inside_an_installed_package_changes_it(write, tmp_path):
    install(write, "called")
    before = digest("called")
    write("site-packages/called/__init__.py", "x = 1")
    later = time.time() + 1
    os.utime(tmp_path / "site-packages/called/__init__.py", (later, later))
    assert digest("called") != before


def test_moving_the_folder_changes_nothing(write, tmp_path, monkeypatch):
    write("lab/__init__.py")
    write("lab/tests.py", "x = 1")
    before = digest()
    shutil.move(tmp_path / "lab", tmp_path / "elsewhere/lab")
    monkeypatch.syspath_prepend(tmp_path / "elsewhere")
    assert digest() == before
