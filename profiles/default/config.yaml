# Snakemake applies this to every run. It looks for it here, beside the Snakefile.

# A killed run resumes with the same command. The workflow takes a lock of its own,
# which ends with the process, in place of Snakemake's, which outlives it.
rerun-incomplete: true
nolock: true
# Priorities already put the long jobs first, so no solver is needed.
scheduler: greedy
