# Power against long memory, with a statistic that the package lacks.
#   snakemake experiments --cores 2 --configfile examples/fractional.yaml
output: out/fractional

experiments:
  - name: fractional
    lengths: [100, 250]
    process: fractional
    vary: {d: {from: 0.4, to: 1, step: 0.1}} # d = 1 is the null
    tests:
      - DF
      - {name: DF, lags: 4}
      - MLEp
      - {name: "examples.own_statistics:log_periodogram", returns: statistic, per: block, label: GPH}
    replications: 10000
