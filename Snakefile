# Rebuilds Zhang, Yu and McLeod (2011) from config.yaml, and checks every claim.
# `snakemake --list-rules` describes each target and step.

from mlroot.cli.paper import in_utf8
from mlroot.replication.console import Console
from mlroot.support.project import ROOT

CONSOLE = Console.of(workflow)


# The defaults, then the config.yaml of the working folder if that is another one.
configfile: in_utf8(ROOT / "config.yaml")


if Path("config.yaml").exists() and not Path("config.yaml").samefile(ROOT / "config.yaml"):

    configfile: in_utf8(Path("config.yaml"))


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/surfaces.smk"
include: "workflow/rules/power.smk"
include: "workflow/rules/applications.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/targets.smk"


rule all:
    """Target: the paper, your applications and your experiments. The default."""
    default_target: True
    input:
        rules.experiments.input,
        OWN_FIGURES,
        rules.verdict.output,


require_records()
