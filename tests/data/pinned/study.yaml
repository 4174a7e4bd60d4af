experiments:
  - name: plain
    lengths: 40
    rho: [0.8, 1]
    innovations: [normal, {kind: t, df: 4, ma: -0.3}]
    replications: 200
    resamples: 19
    tests:
      - DF-2011
      - MLEn-2011
      - MLEp-2011
      - DF
      - MLEn
      - MLEp
      - DF-GLS
      - WS
      - {name: DF, lags: auto}
      - {name: MLEp-monte-carlo, replications: 40}
      - {name: MLEn-bootstrap, replications: 40}
      - {name: MLEp-wild, lags: 1, replications: 40}
      - {name: robust, replications: 40}
      - {name: Zivot-Andrews, replications: 20}
  - name: terms
    lengths: 32
    rho: [0.6, 1]
    replications: 200
    resamples: 19
    tests: [DF, MLEp, {name: robust, replications: 20}]
    cases:
      - {label: seasons, pattern: [1, -1, 2, -2], seasons: 4}
      - {label: shift, shift: 3, breaks: known}
      - {label: gap, missing: 4}
