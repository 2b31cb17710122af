/* A claim at given values of the variables, in doubles: the least eigenvalue of F(u), and the set's
 * relations. */
#ifndef LMI_LANG_POLYNOMIAL_LANDSCAPE_H
#define LMI_LANG_POLYNOMIAL_LANDSCAPE_H

#include "lang/graph/forward.h"
#include "lang/polynomial/claim.h"
#include "src/linalg/eigen.h"

/* Several polynomials in u. Term k adds value[k] × the product of u[factor[start[k]..start[k + 1])] to one.
 */
typedef struct {
    Index outputs, count;
    Index *output, *start, *factor;
    double *value;
    double *varied; /* the size of the part of each value that holds unknowns */
} Table;

void table_values(const Table *t, const double *u, double *out);

/* gradient += J' weights, and out = J direction, for the Jacobian J at u. */
void table_pull(const Table *t, const double *u, const double *weights, double *gradient);
void table_push(const Table *t, const double *u, const double *direction, double *out);

typedef struct {
    const Ring *ring;
    const Claim *claim;
    Index n;
    Table f; /* the entries of D F D, where D gives each diagonal entry a largest coefficient of 1 */
    Table g; /* the relations, likewise */
    double *row_scale, *relation_scale;
    double gain;   /* makes the largest coefficient of u in F 1; 0 if F is flat */
    bool is_rigid; /* the unknowns stand only in F's constant term */
    double *entries, *weights, *values;
    Eigen *eigen;
    double work; /* terms evaluated so far */
} Landscape;

/* Without a point, an F with unknowns counts as flat. */
lmi_error landscape_new(Arena *arena, const Ring *ring, const Claim *claim, Forward *point, Landscape *out);

/* The least eigenvalue. Its gradient is added, unless that is NULL. */
double landscape_height(Landscape *l, const double *u, double *gradient);

typedef struct {
    double height;
    double varied, size; /* of its terms with unknowns, and of all */
    double margin;       /* the least eigenvalue of F itself */
} Sounding;

Sounding landscape_sound(Landscape *l, const double *u);

/* descent.c */

typedef struct Descent Descent;
lmi_error descent_new(Arena *arena, Landscape *l, Descent **out);

/* Moves u to near a local minimum on the set. False if it went far out instead. */
bool descend(Descent *d, double *u);

/* members.c */

/* Finds a point x of the set near u, to 32 digits, and moves u there. With `clings`, a boundary that is very
 * near is taken. A point is in doubles unless the set has equalities. */
lmi_error find_member(Arena *scratch, Landscape *l, bool clings, double *u, DoubleDouble *x, bool *is_found);

/* Moves a member to a nearby one of few digits, if F is no higher there. Only at such a point can a zero of F
 * be exact. */
lmi_error simplify_member(Arena *scratch, Landscape *l, double *u, DoubleDouble *x);

bool is_member(const Ring *ring, const Claim *claim, const DoubleDouble *x);

#endif
