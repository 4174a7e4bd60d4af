# robust_test on 13 kinds of series with a unit root and 12 without. This takes some minutes.
#   snakemake experiments --cores 2 --configfile examples/scorecard.yaml
# boot_union is not run here. Its figures are quoted: those of the R package bootUR 1.0.5, on 300
# other series a case with 199 resamples, so each is good to about 3 points.
output: out/scorecard

experiments:
  - name: scorecard
    lengths: 100
    rho: 1
    tests: [robust, {name: MLEp, lags: auto}, {name: DF, lags: auto}] # robust is not told the trend
    replications: 2000
    resamples: 199
    cases:
      - {label: walk, quoted: {boot_union: 5.0}}
      - {label: walk with drift, drift: 0.3, trend: ct, quoted: {boot_union: 3.3}}
      - {label: walk with AR changes, innovations: {ar: 0.5}, quoted: {boot_union: 10.3}}
      - {label: walk with negative AR changes, innovations: {ar: -0.5}, quoted: {boot_union: 5.7}}
      - {label: walk with MA changes, innovations: {ma: 0.5}, quoted: {boot_union: 9.0}}
      - {label: walk plus noise, innovations: {ma: -0.5}, quoted: {boot_union: 4.7}}
      - {label: walk plus much noise, innovations: {ma: -0.8}, quoted: {boot_union: 19.3}}
      - {label: walk with seasonal MA changes, innovations: {ma: [0, 0, 0, -0.5]}, quoted: {boot_union: 25.0}}
      - {label: walk with GARCH, innovations: {kind: garch, omega: 0.1}, quoted: {boot_union: 6.3}}
      - {label: walk with heavy tails, innovations: {kind: t, df: 3}, quoted: {boot_union: 4.0}}
      - {label: walk that calms down, innovations: {kind: break, ratio: 0.3, at: 0.3}, quoted: {boot_union: 8.3}}
      - {label: short walk, lengths: 40, quoted: {boot_union: 7.7}}
      - {label: long walk plus much noise, lengths: 250, innovations: {ma: -0.8}, quoted: {boot_union: 10.0}}
      - {label: white noise, rho: 0, quoted: {boot_union: 83.0}}
      - {label: short white noise, lengths: 40, rho: 0, quoted: {boot_union: 77.7}}
      - {label: quick return, rho: 0.6, quoted: {boot_union: 78.7}}
      - {label: slow return, rho: 0.85, quoted: {boot_union: 55.0}}
      - {label: slow return with AR errors, rho: 0.85, innovations: {ar: 0.5}, quoted: {boot_union: 44.3}}
      - {label: slow return with MA errors, rho: 0.85, innovations: {ma: 0.5}, quoted: {boot_union: 44.0}}
      - {label: slow return plus noise, rho: 0.85, innovations: {ma: -0.5}, quoted: {boot_union: 44.0}}
      - {label: slow return with GARCH, rho: 0.85, innovations: {kind: garch, omega: 0.1}, quoted: {boot_union: 43.3}}
      - {label: slow return from far away, rho: 0.85, start: 5.7, quoted: {boot_union: 47.0}}
      - {label: slow return to a trend, rho: 0.8, drift: 0.3, trend: ct, quoted: {boot_union: 34.3}}
      - {label: slow return to a faint trend, rho: 0.8, drift: 0.05, trend: ct, quoted: {boot_union: 50.3}}
      - {label: long and slow return, lengths: 250, rho: 0.94, innovations: {ar: 0.3}, quoted: {boot_union: 61.3}}

  - name: calibration # on a Gaussian random walk
    lengths: [40, 100, 250]
    rho: 1
    vary: {level: [0.01, 0.05, 0.1]}
    tests: robust
    replications: 10000
