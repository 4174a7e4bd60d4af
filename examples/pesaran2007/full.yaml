# The whole study, in place of the part in config.yaml:
#   snakemake --cores 8 --configfile full.yaml
critical_values:
  - &table2
    name: table2
    test: CIPS
    lengths: [10, 15, 20, 30, 50, 70, 100, 200]
    vary: {trend: [n, c, ct], members: [10, 15, 20, 30, 50, 70, 100, 200]}
    replications: 12500
    published: {file: published/table2.csv, replications: 50000}

  - <<: *table2
    name: table2-truncated
    test: {name: CIPS, truncated: true}
    lengths: [10, 15] # at the other lengths the two statistics share their printed values
    published: {file: published/table2_truncated.csv, replications: 50000}

# None of these cases had a part in the design of the robust test.
experiments:
  - name: size
    lengths: [30, 100]
    vary: {members: [10, 50]}
    rho: 1
    loadings: [0, 1]
    cases:
      - {label: strong factor, loadings: [1, 2.5]}
      - {label: AR 0.6, innovations: {ar: 0.6}}
      - {label: AR -0.5, innovations: {ar: -0.5}}
      - {label: AR(2), innovations: {ar: [0.2, 0.25]}}
      - {label: variance rises, innovations: {kind: break, at: 0.7, ratio: 3}}
      - {label: variance falls, innovations: {kind: break, at: 0.3, ratio: 0.25}}
      - {label: trend, drift: 0.4, trend: ct}
      - {label: unequal spans, shortest_span: 0.7}
      - {label: MA -0.35, innovations: {ma: -0.35}}
      - {label: MA -0.6, innovations: {ma: -0.6}}
    tests:
      - robust
      - &ips {name: IPS, null_replications: 5000}
      - &llc {<<: *ips, name: LLC}
      - &fisher {<<: *ips, name: Fisher}
      - &cips {<<: *ips, name: CIPS}
    lags: 1
    resamples: 99
    replications: 1000

  - name: power
    lengths: [40, 70]
    vary: {members: [15, 30]}
    rho: 0.92
    loadings: [0, 1]
    cases:
      - {label: independent, loadings: 0}
      - {label: weak factor}
      - {label: strong factor, loadings: [1, 2.5]}
      - {label: AR 0.6, innovations: {ar: 0.6}, lags: 1}
      - {label: half stationary, rho: 0.8, stationary_share: 0.5}
      - {label: far start, start: 8}
      - {label: trend, rho: 0.8, rho_spread: 0.5, drift: 0.4, trend: ct}
    # The rivals are told the true lags, and the robust test is not.
    tests: [robust, *ips, *llc, *fisher, *cips, {<<: *cips, lags: 1, label: CIPS with one lag}]
    resamples: 99
    replications: 500

  - name: independent
    lengths: [30, 100]
    vary: {members: [10, 50], trend: [c, ct]}
    rho: 1
    tests: [IPS, LLC, Fisher]
    lags: 1
    replications: 4000
