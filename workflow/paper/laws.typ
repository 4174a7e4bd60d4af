// The laws of the errors in the power study, as mathematics.
#import "results.typ": *

// A setting as it was given, with a power of ten for a very small one.
#let setting(x) = if x != 0 and calc.abs(x) < 0.001 {
  let exponent = calc.floor(calc.log(calc.abs(x)) + 1e-9)
  let factor = calc.round(x / calc.pow(10.0, exponent), digits: 9)
  if factor == 1 { $10^(#exponent)$ } else { $#factor times 10^(#exponent)$ }
} else { $#x$ }

#let _stable(law) = {
  let skewness = if law.beta == 0 { none } else if law.alpha == 1 {
    $(1 + i beta 2 / pi op("sgn") u log |u|)$
  } else { $(1 - i beta op("sgn") u tan (pi alpha) / 2)$ }
  [
    are independent, with the characteristic function
    $ op("E") exp(i u a_t) = exp{-|u|^alpha #skewness}, quad alpha = #setting(law.alpha)
      #if law.beta != 0 { $, quad beta = #setting(law.beta)$ }. $
    #if law.alpha < 2 [Their variance is infinite.]
  ]
}

#let _garch(law) = {
  let weight = if law.gamma == 0 { $alpha_1$ } else { $(alpha_1 + gamma bold(1)_(a_(t-1) < 0))$ }
  let shocks = if law.df == none [standard normal] else {
    [Student's $t(#setting(law.df))$, scaled to unit variance]
  }
  [
    follow
    $ a_t = sigma_t epsilon_t, quad
      sigma_t^2 = omega + #weight a_(t-1)^2 + beta_1 sigma_(t-1)^2, $
    where $omega = #setting(law.omega)$, $alpha_1 = #setting(law.alpha)$,
    #if law.gamma != 0 [$gamma = #setting(law.gamma)$,]
    $beta_1 = #setting(law.beta)$, and the $epsilon_t$ are independent and #shocks.
    #if law.h0 != none [There are no shocks before date 0, when $sigma_0^2 = #setting(law.h0)$.]
  ]
}

#let _shocks = (
  normal: _ => [are independent and standard normal.],
  t: law => [are independent, with Student's $t(#setting(law.df))$ law.],
  stable: _stable,
  garch: _garch,
  gjr: _garch,
  "break": law => [
    are independent and normal. Their standard deviation is 1 in the first
    #setting(100 * law.at)% of the sample, and #setting(law.ratio) after it.
  ],
)

// The terms of a lag polynomial, such as + 0.5 a_(t-1) − 0.2 a_(t-2).
#let _lagged(coefficients, symbol) = {
  for (lag, coefficient) in coefficients.enumerate(start: 1).filter(pair => pair.last() != 0) {
    let sign = if coefficient < 0 { $-$ } else { $+$ }
    $#sign #setting(calc.abs(coefficient)) thin #symbol _(t - #lag)$
  }
}

// A sentence or two on one of `facts.laws`. One that has no formula here is given in words.
#let described(law) = {
  let keys = law.keys
  if keys.kind not in _shocks or law.is_swept {
    return [ The #emph(law.title) errors are #law.words. ]
  }
  let shocks = _shocks.at(keys.kind)(keys)
  if keys.ar + keys.ma == () [ The #emph(law.title) errors #shocks ] else [
    The #emph(law.title) errors are $e_t = a_t #_lagged(keys.ma, $a$) #_lagged(keys.ar, $e$)$, where
    the $a_t$ #shocks
  ]
}
