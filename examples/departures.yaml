# Series that depart from the paper's model. All of it takes many minutes:
#   snakemake experiments --cores 2 --configfile examples/departures.yaml
# For one study, ask for out/departures/results/experiments/NAME/power.png instead.
output: out/departures

experiments:
  - name: terms # seasons and gaps, allowed for and not
    lengths: 100
    rho: [0.85, 1]
    cases:
      - {label: quarterly pattern, pattern: [2, 0, -2, 0], seasons: 4}
      - {label: the pattern ignored, pattern: [2, 0, -2, 0]}
      - {label: trend with a gap, drift: 0.5, trend: ct, missing: 25, gaps: keep}
      - {label: the gap closed up, drift: 0.5, trend: ct, missing: 25, gaps: drop}
    tests: [MLEp, DF]
    replications: 100000

  - name: shift # in the level, halfway
    lengths: 100
    rho: [0.85, 1]
    vary: {shift: [0, 1, 2, 3, 5, 10]}
    tests:
      - {name: MLEp, breaks: known, label: date known}
      - {name: MLEp, breaks: auto, label: date unknown}
      - {name: MLEp, label: shift ignored}
      - {name: Zivot-Andrews, replications: 10000}
    replications: 50000

  - name: lags
    lengths: 100
    rho: [0.85, 1]
    innovations: [{ar: 0.5}, {ar: -0.5}, {ma: 0.5}, {ma: -0.5}, {ma: -0.8}]
    vary: {lags: [1, auto]}
    tests: [MLEp, DF, DF-GLS]
    replications: 10000

  - name: wild-size
    lengths: [30, 70, 100, 200]
    rho: 1
    innovations: [normal, stable, garch, {kind: break, ratio: 4}, {kind: break, ratio: 0.25}]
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
    lengths: 100
    rho: 1
    innovations: [{kind: garch, ar: 0.5}, {kind: break, ratio: 0.25, ar: 0.5}]
    tests: [MLEp, MLEp-wild]
    lags: 1
    resamples: 99
    replications: 10000

  - name: coverage # of the 95% interval for rho
    lengths: [30, 100]
    rho: [0.5, 0.9, 0.99, 1]
    innovations: [normal, {kind: t, df: 5}, garch]
    tests: MLEp
    interval: 0.95
    replications: 100000
