# Runs the workflow on a Slurm cluster. From the login node:
#   snakemake --profile workflow/profiles/slurm
# Snakemake applies profiles/default as well.
executor: slurm
jobs: 100 # queued or running at once; `split` in the config sets how many there are
latency-wait: 60 # seconds that a shared file system may take to show a new file

# Snakemake guesses the account and takes the default partition. To name them:
# default-resources: {slurm_account: NAME, slurm_partition: NAME}

# mem_mb covers the job and the two Snakemake processes that wrap it. runtime is in minutes.
# Both leave room for a study a hundred times the paper's size.
set-resources:
  # Cut into parts by `split`. Raise that before these times.
  surface_batches: {mem_mb: 2000, runtime: 60}
  power_cells: {mem_mb: 2000, runtime: 240} # tests that bootstrap are far slower than the rest
  critical_batches: {mem_mb: 2000, runtime: 240}

  # One job each, which grows with the study.
  surface_fit: {mem_mb: 4000, runtime: 30} # holds the quantiles of every batch
  agreement: {mem_mb: 2000, runtime: 120}
  limit_laws: {mem_mb: 2000, runtime: 120}
  student_gap: {mem_mb: 2000, runtime: 60}
  pivotal_edge: {mem_mb: 2000, runtime: 60}
  velocity_start: {mem_mb: 2000, runtime: 60}
  exact_power: {mem_mb: 2000, runtime: 60}
  application_tests: {mem_mb: 2000, runtime: 60}
  application_table: {mem_mb: 2000, runtime: 60}
  nelson_plosser: {mem_mb: 2000, runtime: 60}

  # Seconds at any scale. The rest is for importing Python from a slow file system.
  derivations: &short {mem_mb: 1500, runtime: 15}
  raw_data: *short
  series: *short
  power_table: *short
  power_figures: *short
  power_scorecard: *short
  power_estimates: *short
  power_draws: *short
  power_claims: *short
  critical_surface: *short
  critical_claims: *short
  application_figure: *short
  application_claims: *short
  report: *short
  figure: *short
  claims: *short
  paper: *short
