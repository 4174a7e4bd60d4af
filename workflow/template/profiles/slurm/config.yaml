# From the login node of a Slurm cluster: snakemake --profile profiles/slurm
executor: slurm
jobs: 100 # queued or running at once; `split` in the config sets the most that there are
latency-wait: 60 # seconds that a shared file system may take to show a new file

# Minutes and megabytes, for your own rules too. Add slurm_account and slurm_partition if need be.
default-resources: {mem_mb: 2000, runtime: 30}
set-resources:
  power_cells: {runtime: 240}
  critical_batches: {runtime: 240}
