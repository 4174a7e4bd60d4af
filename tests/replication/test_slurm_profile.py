"""The Slurm profile keeps in step with the rules. .ci/slurm runs it on a real Slurm."""

import re

import pytest
import yaml
from conftest import ROOT

PROFILE = yaml.safe_load((ROOT / "workflow/profiles/slurm/config.yaml").read_text("utf-8"))


def submitted_rules():
    """The rules that run something, except those that stay on the login node."""
    files = [ROOT / "Snakefile", *sorted(ROOT.glob("workflow/**/*.smk"))]
    source = "\n".join(file.read_text("utf-8") for file in files)
    rules = re.findall(r"^(?:rule|checkpoint) (\w+):.*\n((?:(?: .*)?\n)*)", source, re.MULTILINE)
    return [
        name
        for name, body in rules
        if re.search(r"^    (shell|script|run|notebook|wrapper):", body, re.MULTILINE)
        and "localrule: True" not in body
    ]


@pytest.mark.parametrize("rule", submitted_rules())
def test_rule_has_memory_and_time(rule):
    resources = PROFILE["set-resources"].get(rule, {})
    assert resources.get("mem_mb", 0) > 0, f"give {rule} a mem_mb in the Slurm profile"
    assert resources.get("runtime", 0) > 0, f"give {rule} a runtime in the Slurm profile"


def test_profile_names_only_rules_that_are_submitted():
    # Snakemake ignores an unknown name, so a renamed rule would lose its limits unnoticed.
    assert set(PROFILE["set-resources"]) - set(submitted_rules()) == set()


def test_default_profile_overrides_nothing():
    # It wins wherever both set a key, and the run would not say so.
    default = yaml.safe_load((ROOT / "profiles/default/config.yaml").read_text("utf-8"))
    assert PROFILE.keys() & default.keys() == set()
