/* The variance x'Sx of a portfolio (Ketabchi, Moosaei and Hladik 2021, section 4.4). The assets
 * are the draft's first columns. */
#ifndef FORMS_PORTFOLIO_H
#define FORMS_PORTFOLIO_H

#include "forms/draft.h"

/* The most assets for which a covariance's eigenvalues are computed. */
enum { MOST_EIGEN_ASSETS = 5000 };

/* Adds the sample variance as a factor, and gives each asset's mean return. `history` has one
 * column for each period: at least two of returns, or three of prices, the oldest first. */
void portfolio_add_history(problem_draft *draft, const csc_matrix *history, bool prices,
                           double means[]);

/* Whether every entry is above 0. */
bool portfolio_holds_prices(const csc_matrix *history);

/* Gives the problem a copy of the facts. False when out of memory. */
bool portfolio_attach(mnqp_problem *problem, const portfolio_data *facts);

typedef struct {
    double least;  /* eigenvalue */
    bool rounding; /* the digits that the entries were cut to explain a negative one */
} covariance_defect;

mnqp_code portfolio_diagnose(const csc_matrix *covariance, covariance_defect *defect,
                             mnqp_error *error);

/* Adds the variance under the nearest positive semidefinite matrix, which is the covariance with
 * its negative eigenvalues set to 0. It goes in as a factor, so rounding cannot undo the repair.
 * `least` receives the least eigenvalue, or 0 if none is negative beyond noise. */
mnqp_code portfolio_add_clipped(problem_draft *draft, const csc_matrix *covariance, double *least,
                                mnqp_error *error);

#endif
