# Rebuilds Zhang, Yu and McLeod (2011) from config.yaml, and checks every claim.
# `snakemake --list-rules` describes each target and step.

from mlroot.pipeline import internals
from mlroot.pipeline.config_files import keep_labels_as_written
from mlroot.pipeline.console import Console
from mlroot.pipeline.startup import default_configs
from mlroot.support.project import ROOT

CONSOLE = Console.of(workflow)

for file in default_configs(given=internals.given_configs(workflow)):

    configfile: file


keep_labels_as_written(config, workflow.configfiles)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/surfaces.smk"
include: "workflow/rules/power.smk"
include: "workflow/rules/critical_values.smk"
include: "workflow/rules/published.smk"
include: "workflow/rules/applications.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/targets.smk"


rule all:
    """Target: the paper, your applications and your experiments. The default."""
    default_target: True
    input:
        STUDY_RESULTS,
        OWN_FIGURES,
        rules.verdict.output,


internals.require_records(workflow)
