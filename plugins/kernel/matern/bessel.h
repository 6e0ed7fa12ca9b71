/* The modified Bessel function of the second kind, of real order. */
#ifndef MATERN_BESSEL_H
#define MATERN_BESSEL_H

/* K_nu(x) without the factors that overflow. With c = hypot(nu, x): */
typedef struct bessel_k {
    double scaled; /* K_nu(x) exp(c) (x / (nu + c))^nu */
    double ratio;  /* K_(nu - 1)(x) / K_nu(x) */
} bessel_k;

/* For nu from 0 and x from 1e-100, both up to 1e100. It costs up to a few hundred exponentials. */
bessel_k scaled_bessel_k(double nu, double x);

#endif
