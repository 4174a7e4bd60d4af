# Rebuilds Zhang, Yu and McLeod (2011) from config.yaml, and checks every claim.
# `snakemake --list-rules` describes each target and step.

from mlroot.pipeline import internals
from mlroot.pipeline.console import Console
from mlroot.pipeline.startup import checked_config, default_configs
from mlroot.replication.config import Config

CONSOLE = Console.of(workflow)

for file in default_configs(given=internals.given_configs(workflow)):

    configfile: file


CONFIG = checked_config(Config, config, workflow.configfiles)


report: "workflow/report/workflow.rst"


# The rules of any study, and then the paper's own.
include: "workflow/rules/any_study.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/surfaces.smk"
include: "workflow/rules/series.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/targets.smk"


rule all:
    """Target: the paper, your applications and your experiments. The default."""
    default_target: True
    input:
        STUDY_RESULTS,
        APPLICATION_RESULTS,
        rules.verdict.output,


internals.require_records(workflow)
