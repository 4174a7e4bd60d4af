# Size and power with autocorrelated errors. With lags, MLEp takes its p-value from a
# sieve bootstrap, and DF is the augmented test. This takes some minutes.
#   snakemake experiments --cores 2 --configfile examples/lags.yaml
output: out/lags

experiments:
  - name: right-lag
    lengths: [100]
    rho: [0.85, 1]
    innovations: [{kind: normal, ar: 0.5}, {kind: normal, ar: -0.5}]
    tests: [MLEp, DF, DF-GLS]
    lags: 1
    replications: 10000

  - name: chosen-lags
    lengths: [100]
    rho: [0.85, 1]
    innovations:
      - {kind: normal, ar: 0.5}
      - {kind: normal, ar: -0.5}
      - {kind: normal, ma: 0.5}
      - {kind: normal, ma: -0.5}
      - {kind: normal, ma: -0.8}
    tests: [MLEp, DF, DF-GLS]
    lags: auto
    replications: 10000
