"""What must hold of the package as a whole: its imports, and its public docstrings."""

import doctest
import graphlib
import inspect
import re

import grimp
import pytest

import mlroot

PUBLIC = {name: getattr(mlroot, name) for name in mlroot.__all__}
FUNCTIONS = [name for name, member in PUBLIC.items() if inspect.isfunction(member)]
TAKE_ANY_OPTION = (
    "power",
    "panel_test",
    "unit_root_test",
)  # a config's keys, or a test's own options
DOCUMENTED = [name for name in PUBLIC if not name.endswith("Error")]


def test_no_modules_import_each_other():
    """Imports inside functions and for type checking count too."""
    graph = grimp.build_graph("mlroot", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    graphlib.TopologicalSorter(imports).prepare()  # raises a CycleError that names the modules
    assert not graph.chain_exists("mlroot.replication", "mlroot.cli", as_packages=True)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_argument_is_in_the_signature_and_the_docstring(name):
    function = PUBLIC[name]
    _, _, sections = inspect.getdoc(function).partition("Parameters\n----------\n")
    arguments, heading, _ = sections.partition("Returns\n-------\n")
    assert heading or not inspect.signature(function).parameters
    for parameter in inspect.signature(function).parameters.values():
        assert parameter.kind is not parameter.VAR_KEYWORD or name in TAKE_ANY_OPTION
        assert re.search(rf"^(\S.*)?\b{parameter.name}\b", arguments, re.M), parameter.name


@pytest.mark.parametrize("name", DOCUMENTED)
def test_every_public_docstring_has_an_example_that_holds(name):
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {}, name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert (failed, tried > 0) == (0, True)
