# Tables II and III of Elliott, Rothenberg and Stock (1996), as their text describes them.
#   snakemake --cores 2 --configfile literal.yaml
# This design does not give the printed tables, so the run ends with an error, after every result
# is written. design.yaml has the three options that were fitted to the tables.
output: out/ers1996-literal

experiments:
  - &table2
    name: table2
    trend: c
    lengths: 100
    rho: [1, 0.95, 0.9, 0.8, 0.7]
    replications: 5000
    start: zero # the value before the sample
    cases:
      # The paper's errors are eta[t] - θ eta[t-1], so our ma is -θ.
      - label: MA
        innovations:
          - {label: θ = -0.8, ma: 0.8}
          - {label: θ = -0.5, ma: 0.5}
          - {label: θ = 0}
          - {label: θ = 0.5, ma: -0.5}
          - {label: θ = 0.8, ma: -0.8}
      - label: AR
        innovations:
          - {label: φ = 0.5, ar: 0.5}
          - {label: φ = -0.5, ar: -0.5}
      - label: GARCH MA
        innovations:
          - &garch {label: θ = 0, kind: garch, omega: 1, alpha: 0.25, beta: 0.65, h0: 0}
          - {<<: *garch, label: θ = -0.5, ma: 0.5}
          - {<<: *garch, label: θ = 0.5, ma: -0.5}
      - label: MA from a stationary start
        start: stationary
        innovations:
          - {label: θ = -0.5, ma: 0.5}
          - {label: θ = 0}
          - {label: θ = 0.5, ma: -0.5}
    tests:
      # Size is at the asymptotic critical values.
      - &pt-8 {label: PT AR(8), name: PT, lags: 8, variance_from: constant, critical_value: 3.26}
      - &pt-bic
        <<: [&bic {lags: bic, min_lags: 3, max_lags: 8}, *pt-8]
        label: PT AR(BIC)
      - &pt-12 {label: PT SC(12), name: PT, kernel: parzen, bandwidth: 12, critical_value: 3.26}
      - &pt-auto {<<: *pt-12, label: PT SC(auto), bandwidth: andrews}
      - &gls-8 {label: DF-GLS AR(8), name: DF-GLS, lags: 8, critical_value: -1.95}
      - &gls-bic {<<: *bic, label: DF-GLS AR(BIC), name: DF-GLS, critical_value: -1.95}
      - &adf-bic {<<: *bic, label: ADF AR(BIC), name: ADF, critical_value: -2.86}
    across: [cases, innovations]
    published: &published
      file: data/published/ers1996/table2.csv
      replications: 5000

  - <<: *table2
    name: table3
    trend: ct
    tests:
      - {<<: *pt-8, critical_value: 5.62}
      - {<<: *pt-bic, critical_value: 5.62}
      - {<<: *pt-12, critical_value: 5.62}
      - {<<: *pt-auto, critical_value: 5.62}
      - {<<: *gls-8, critical_value: -2.89}
      - {<<: *gls-bic, critical_value: -2.89}
      - {<<: *adf-bic, critical_value: -3.41}
    published: {<<: *published, file: data/published/ers1996/table3.csv}
