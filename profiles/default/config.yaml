# Snakemake applies this to every run. It looks for it here, beside the Snakefile.

# A profile's template is the only code that runs before Snakemake opens its cache and loads
# a --configfile. See mlroot/pipeline/startup.py.
__use_yte__: true
__definitions__:
  - import sys
  - from mlroot.pipeline.startup import before_snakemake
  - before_snakemake(sys.argv[1:])

# A killed run resumes with the same command. The workflow takes a lock of its own,
# which ends with the process, in place of Snakemake's, which outlives it.
rerun-incomplete: true
nolock: true
# Priorities already put the long jobs first, so no solver is needed.
scheduler: greedy
