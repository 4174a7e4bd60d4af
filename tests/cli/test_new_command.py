"""What `mlroot new` writes, and what it refuses."""

import pytest
import yaml
from conftest import ROOT

from mlroot.cli import main, new
from mlroot.support import installed


@pytest.mark.parametrize("example", new.examples())
def test_a_new_study_has_what_it_needs(tmp_path, example):
    assert main(["new", str(tmp_path), "--from", example]) == 0
    needed = ["Snakefile", "README.md", ".github/workflows/study.yml", "profiles/slurm/config.yaml"]
    assert [name for name in needed if not (tmp_path / name).is_file()] == []
    assert not {"table1", "surface"} & yaml.safe_load((tmp_path / "config.yaml").read_text()).keys()
    *_, pip = yaml.safe_load((tmp_path / "environment.yml").read_text())["dependencies"]
    assert pip["pip"][0].startswith("mlroot[paper] @ ")


@pytest.mark.parametrize(("name", "cause"), [("mine.py", "has mine.py"), ("profiles", "is a file")])
def test_nothing_is_written_if_a_file_is_in_the_way(tmp_path, capsys, name, cause):
    (tmp_path / name).write_text("mine")
    assert main(["new", str(tmp_path)]) == 2
    assert cause in capsys.readouterr().err
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(name, "mine")]


def test_an_unknown_example_is_named(tmp_path, capsys):
    assert main(["new", str(tmp_path), "--from", "ers1997"]) == 2
    assert "did you mean 'ers1996'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("git@example.org:a/mlroot.git", "ssh://git@example.org/a/mlroot.git"),
        ("https://name:token@example.org/a/mlroot", "https://example.org/a/mlroot"),
    ],
)
def test_a_remote_is_spelled_for_pip_without_its_token(remote, address):
    assert installed._as_address(remote) == address


def test_the_older_commands_run_the_folder_s_own_design():
    examples = ROOT / "examples"
    assert (examples / "ers1996.yaml").samefile(examples / "ers1996/design.yaml")
    assert (examples / "ers1996_literal.yaml").samefile(examples / "ers1996/literal.yaml")
