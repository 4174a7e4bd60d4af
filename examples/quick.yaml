# The paper and two studies at a small scale, in about a minute:
#   snakemake --cores 2 --configfile examples/quick.yaml
output: out/quick

surface: {batches: 20, replications: 5000}
agreement: {series: 10, resamples: 199}
limit_laws: {paths: 20000, steps: 100}
table1: {replications: 1000}
student_t: {gap_replications: 5000}
resamples: 199
split: {surface: 2, power: 1, critical_values: 2}

experiments:
  - name: heavy-tails
    lengths: [50]
    rho: [0.8, 0.9, 1]
    innovations: [{kind: t, df: 3}]
    tests: [DF, MLEp]
    replications: 1000

critical_values:
  - {name: df-gls, test: DF-GLS, lengths: [25, 50, 100], replications: 2000}
