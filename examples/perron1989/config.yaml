title: "Unit roots or breaks: a replication of Perron (1989) and Zivot and Andrews (1992)"
seed: 1989

# Both papers print limits. Ours are extrapolated from two lengths.
critical_values:
  - name: perron-tables4to6
    tests:
      - {name: Perron, label: Perron, breaks: known}
      - {name: Perron-alpha, label: Perron-alpha, breaks: known}
    trend: ct
    vary: {break_in: [level, slope, both], shift_at: {from: 0.1, to: 0.9, step: 0.1}}
    lengths: [200, 1000]
    levels: [0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99]
    replications: 10000
    published: {file: published/perron_tables4to6.csv, replications: 5000}

  - name: za-tables2to4
    test: {name: Zivot-Andrews, trim: 0}
    vary: {break_in: [level, slope, both]}
    lengths: [200, 1000]
    levels: [0.01, 0.025, 0.05, 0.1, 0.5, 0.9, 0.95, 0.975, 0.99]
    replications: 20000
    published: {file: published/za_tables2to4.csv, replications: 5000}

# A line of slope 1 plus noise, from y(0) = 0 to y(100), that breaks after t = 50.
# Each case is named for the level or the slope after the break.
experiments:
  - name: perron-table3
    lengths: 101
    rho: 0
    start: zero
    start_at: 1
    drift: 1
    shift_at: 0.505
    cases:
      - {label: level 0}
      - {label: level -2, shift: -2}
      - {label: level -5, shift: -5}
      - {label: level -10, shift: -10}
      - {label: level -25, shift: -25}
      - {label: slope 1}
      - {label: slope 0.9, bend: -0.1}
      - {label: slope 0.7, bend: -0.3}
      - {label: slope 0.4, bend: -0.6}
      - {label: slope 0, bend: -1}
    trend: ct
    tests: DF
    estimates: rho
    replications: 20000
    published: {file: published/perron_table3.csv, replications: 10000}

applications:
  - &printed
    name: perron-table7
    caption: Perron's Table VII, with his lags and models
    file: nelson_plosser.csv
    log: true
    tests: {name: Perron, label: Perron, breaks: 1930} # he dates it 1929, the last year before
    series:
      gnp.r: {label: Real GNP, lags: 8}
      gnp.n: {label: Nominal GNP, lags: 8}
      gnp.pc: {label: Real GNP per head, lags: 7}
      ip: {label: Industrial production, lags: 8}
      emp: {label: Employment, lags: 7}
      gnp.p: {label: GNP deflator, lags: 5}
      cpi: {label: Consumer prices, lags: 2}
      wg.n: {label: Wages, lags: 7}
      M: {label: Money stock, lags: 6}
      vel: {label: Velocity, lags: 0}
      bnd: {label: Bond yield, lags: 2, log: false}
      sp: {label: Stock prices, lags: 1, break_in: both}
      wg.r: {label: Real wages, lags: 8, break_in: both}
    published: published/perron_table7.csv

  - <<: *printed
    name: za-tables1and6
    caption: The least t ratios of Zivot and Andrews, with their lags and models
    tests: {name: Zivot-Andrews, label: Zivot-Andrews, trim: 0} # they try every year
    published: published/za_tables1and6.csv

  - name: our-tests
    caption: What our tests say, with the lags and the dates chosen in every resample too
    file: nelson_plosser.csv
    log: true
    trend: ct
    tests:
      - {name: robust, label: robust}
      - {name: robust, label: "robust, 1 break", breaks: auto}
      - {name: robust, label: "robust, 2 breaks", max_breaks: 2}
      - {name: Zivot-Andrews, label: Zivot-Andrews, lags: bic, method: wild, replications: 1999}
      - {name: Lee-Strazicich, label: Lee-Strazicich, lags: bic, method: wild, max_breaks: 2,
         replications: 999}
    series:
      gnp.r: {label: Real GNP}
      gnp.n: {label: Nominal GNP}
      gnp.pc: {label: Real GNP per head}
      ip: {label: Industrial production}
      emp: {label: Employment}
      gnp.p: {label: GNP deflator}
      cpi: {label: Consumer prices}
      wg.n: {label: Wages}
      M: {label: Money stock}
      vel: {label: Velocity}
      bnd: {label: Bond yield, log: false}
      sp: {label: Stock prices, break_in: both}
      wg.r: {label: Real wages, break_in: both}
