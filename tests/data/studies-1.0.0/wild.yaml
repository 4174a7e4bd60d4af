# The wild bootstrap: its size in every null cell of Table 1 and under a break in variance,
# and what it costs in power. This takes some minutes.
#   snakemake experiments --cores 2 --configfile examples/wild.yaml
output: out/wild

experiments:
  - name: wild-size
    lengths: [30, 70, 100, 200]
    rho: [1]
    innovations:
      - normal
      - stable # without parameters, as in Table 1
      - garch
      - {kind: break, ratio: 4} # the standard deviation quadruples halfway
      - {kind: break, ratio: 0.25}
    tests: [MLEp, MLEp-wild]
    resamples: 99 # the size is exact whenever (resamples + 1) * level is whole

  - name: wild-power
    lengths: [30, 100]
    rho: [0.65, 0.9]
    innovations: [normal, stable, garch]
    tests: [MLEp, MLEp-wild]
    resamples: 399
    replications: 10000

  - name: wild-with-lags
    lengths: [100]
    rho: [1]
    innovations: [{kind: garch, ar: 0.5}, {kind: break, ratio: 0.25, ar: 0.5}]
    tests: [MLEp, MLEp-wild]
    lags: 1
    resamples: 99
    replications: 10000
