# Small studies in the manner of well-known papers, to copy and adapt. None is a replication.
#   snakemake experiments --cores 2 --configfile examples/classics.yaml
# See also fractional.yaml and estar.yaml.
output: out/classics

experiments:
  - name: schwert # 1989: size under a moving average, with short and long lags
    lengths: [25, 100]
    rho: 1
    vary: {ma: [-0.8, -0.5, 0, 0.5, 0.8]}
    tests:
      - DF
      - {name: DF, lags: l4}
      - {name: DF, lags: l12}
      - {name: PP, bandwidth: l4}
      - {name: PP, bandwidth: l12}
    replications: 5000

  - name: elliott-rothenberg-stock # 1996: GLS detrending comes close to the envelope
    lengths: 100
    local_to_unity: {from: -20, to: 0, step: 5}
    start: zero
    tests: [envelope, PT, DF-GLS, DF]
    replications: 5000

  - name: kwiatkowski # and others, 1992: each test's size is the other's power
    lengths: 100
    process: local-level
    vary:
      signal: [0, 0.03, 0.1, 0.3, 1]
      bandwidth: [0, 4, 12]
    null_at: {unit root: {signal: 1}} # KPSS is adjusted at signal = 0, which the process knows
    tests: [KPSS, PP]
    replications: 5000

  - name: franses-haldrup # 1994: additive outliers make a walk look stationary
    lengths: 100
    rho: [0.85, 1]
    outlier_rate: 0.05
    vary: {outlier_size: [0, 3, 6, 9]}
    tests: [DF, MLEp, {name: MZt, lags: maic}]
    replications: 5000

  - name: mueller-elliott # 2003: the start decides which test is best
    lengths: 100
    rho: 0.9
    vary: {start: {from: 0, to: 8, step: 2}}
    tests: [envelope, DF-GLS, MLEp, DF]
    replications: 5000

critical_values:
  - name: kss # Kapetanios, Shin and Snell, 2003: a table for a new statistic
    test: {name: "examples.own_statistics:cubic_t_ratio", returns: statistic, per: block}
    lengths: [25, 50, 100, 250]
    replications: 50000
