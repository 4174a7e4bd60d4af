# Tables I to III of Elliott, Rothenberg and Stock (1996), checked against print.
# From the top of mlroot's repository, where examples/ers1996.yaml is a link to this file:
#   snakemake experiments --cores 2 --configfile examples/ers1996.yaml
# Three options here were fitted to those tables: start_at, the kernel of SC(12), and lag_penalty.
# literal.yaml follows the paper's text, and README.md reports both.
output: out/ers1996

experiments:
  - &table2
    name: table2
    trend: c
    lengths: 100
    rho: [1, 0.95, 0.9, 0.8, 0.7]
    replications: 5000
    start: zero
    start_at: 1 # the first observation is exactly zero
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
      # Not in the paper. It is the evidence for the difference that is declared below.
      - label: milder GARCH MA
        innovations:
          - &milder {<<: *garch, alpha: 0.07}
          - {<<: *milder, label: θ = -0.5, ma: 0.5}
          - {<<: *milder, label: θ = 0.5, ma: -0.5}
    tests:
      # Size is at the asymptotic critical values.
      - &pt-8 {label: PT AR(8), name: PT, lags: 8, variance_from: constant, critical_value: 3.26}
      - &pt-bic
        <<: [&bic {lags: bic, min_lags: 3, max_lags: 8, lag_penalty: 2}, *pt-8]
        label: PT AR(BIC)
      - &pt-12 {label: PT SC(12), name: PT, kernel: bartlett, bandwidth: 12, critical_value: 3.26}
      - &pt-auto {<<: *pt-12, label: PT SC(auto), kernel: parzen, bandwidth: andrews}
      - &gls-8 {label: DF-GLS AR(8), name: DF-GLS, lags: 8, critical_value: -1.95}
      - &gls-bic {<<: *bic, label: DF-GLS AR(BIC), name: DF-GLS, critical_value: -1.95}
      - &adf-bic {<<: *bic, label: ADF AR(BIC), name: ADF, critical_value: -2.86}
    across: [cases, innovations]
    published: &published
      file: data/published/ers1996/table2.csv
      replications: 5000
      differences:
        - where: {case: GARCH MA}
          instead: {case: milder GARCH MA}
          reason: the printed column behaves as if its variance moved less than stated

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

critical_values:
  - &table1
    name: table1-pt-constant
    # The variance is S(1)/T.
    test: {label: PT, name: PT, kernel: bartlett, bandwidth: 0, variance_from: differences}
    trend: c
    lengths: [50, 100, 200, 500]
    levels: [0.01, 0.025, 0.05, 0.1]
    degree: 1
    replications: 100000
    published: {file: data/published/ers1996/table1_pt_constant.csv, replications: 20000}

  - <<: *table1
    name: table1-pt-trend
    trend: ct
    published: {file: data/published/ers1996/table1_pt_trend.csv, replications: 20000}

  - <<: *table1
    name: table1-dfgls-trend
    test: DF-GLS
    trend: ct
    published: {file: data/published/ers1996/table1_dfgls_trend.csv, replications: 20000}
