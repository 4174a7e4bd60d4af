# How often the 95% interval for rho covers it, with normal errors and without.
#   snakemake experiments --cores 2 --configfile examples/intervals.yaml
output: out/intervals

experiments:
  - name: coverage
    lengths: [30, 100]
    rho: [0.5, 0.9, 0.99, 1]
    innovations: [normal, {kind: t, df: 5}, garch]
    tests: [MLEp]
    interval: 0.95
    replications: 100000
