"""Files that must stay in step with each other, and the examples in the docs."""

import doctest
import json
import re
import shlex
import tomllib

import pytest
import yaml
from conftest import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from snakemake.utils import update_config

import mlroot
from mlroot.cli import main
from mlroot.replication.config import Config

AS_PRINTED = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/*/*.md"))]


def blocks(language):
    return [
        pytest.param(text, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, text in enumerate(
            re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S)
        )
    ]


def checked(text):
    config = yaml.safe_load((ROOT / "config.yaml").read_text())
    update_config(config, yaml.safe_load(text))
    return Config.checked(config)


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def beside_the_data(tmp_path, monkeypatch):
    """A folder like the checkout, in which an example may write its files."""
    for name in ("data", "examples", "tests"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(ROOT)


@pytest.mark.parametrize("platform", ["linux x86_64", "darwin arm64", "darwin x86_64"])
def test_each_platform_has_one_pin_within_each_range(platform):
    where = dict(zip(("sys_platform", "platform_machine"), platform.split(), strict=True))

    def applying(lines):
        found = (Requirement(line) for line in lines if not line.startswith("#"))
        return [each for each in found if not each.marker or each.marker.evaluate(where)]

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    pins = applying((ROOT / "requirements.txt").read_text().splitlines())
    for needed in applying(project["dependencies"] + extras["paper"] + extras["dev"]):
        (pin,) = (each for each in pins if canonicalize_name(each.name) == needed.name)
        assert str(pin.specifier).removeprefix("==") in needed.specifier


def test_schema_and_citation_are_current():
    schema = json.loads((ROOT / "workflow/schemas/config.schema.json").read_text())
    assert schema == Config.model_json_schema(), "run: make schema"
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == mlroot.__version__


@pytest.mark.parametrize(
    "text", [*(file.read_text() for file in sorted(ROOT.glob("examples/*.yaml"))), *blocks("yaml")]
)
def test_example_configs_are_valid(text):
    config = checked(text)
    assert config.experiments or config.critical_values or config.applications


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("experiments: [{name: a, lengths: 20, rho: 1}, {name: A, lengths: 20, rho: 1}]", "taken"),
        ("experiments: [{name: /tmp/a, lengths: 20, rho: 1}]", "folder"),
        ("applications: [{name: a, file: nowhere.csv}]", "no file 'nowhere.csv'"),
        ("surface: {replications: 2.5}", "surface.replications"),
        ("table1: {members: 5, tests: IPS}", "about single series"),
        ("tabel1: {}", "did you mean 'table1'"),
    ],
)
def test_bad_configs_name_their_fault(text, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        checked(text)


@pytest.mark.parametrize("text", blocks("pycon"))
def test_python_examples_print_what_the_docs_show(text, beside_the_data):
    """Blank lines need no marker, so that the examples read as they print."""
    text = re.sub(r"\n\n(?!>>>)", "\n<BLANKLINE>\n", text)
    example = doctest.DocTestParser().get_doctest(text, {}, "docs", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=AS_PRINTED).run(example)
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("text", blocks("console"))
def test_command_examples_print_what_the_docs_show(text, capsys, beside_the_data):
    for example in text.split("$ mlroot ")[1:]:
        words, _, shown = example.partition("\n")
        main(shlex.split(words))
        printed = capsys.readouterr().out
        pattern = re.escape(shown.strip()).replace(re.escape("..."), ".*")
        assert re.fullmatch(pattern, printed.strip(), re.S), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_in_the_docs_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
