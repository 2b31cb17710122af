/* lmikit: linear matrix inequalities, from a model to a checked answer.
 *
 *     lmi_model *model = lmi_model_new();
 *     lmi_result *result = NULL;
 *     if (lmi_open(model, "hinf_norm") || lmi_set_data(model, NULL, "plant.mat", NULL) ||
 *         lmi_solve(model, &result))
 *         fputs(lmi_describe_error(model, LMI_TEXT), stderr);
 *     else
 *         printf("%g\n", lmi_result_objective(result));
 *     lmi_model_free(model);
 *
 * The library never prints, exits or catches a signal. A model and its results belong to one thread at a
 * time, and different models may be used at once. Strings and arrays that are passed in are copied. Text that
 * comes back is UTF-8, and lasts until the next call that returns text for the same model or one of its
 * results.
 *
 * A NULL where something is needed gives LMI_BAD_INPUT. A NULL model, which is what lmi_model_new gives for
 * lack of memory, gives LMI_NO_MEMORY. A NULL result reads as an empty one that is `inaccurate`. */
#ifndef LMI_H
#define LMI_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define LMI_API __attribute__((visibility("default")))
#else
#define LMI_API
#endif

/* What a call that can fail returns. `infeasible` is a result, not an error. */
typedef enum {
    LMI_OK,
    LMI_BAD_INPUT, /* a faulty model, file or option */
    LMI_NO_MEMORY,
    LMI_STOPPED /* by lmi_request_stop or the time limit; lmi_solve gives a result of that status instead */
} lmi_error;

typedef enum {
    LMI_OPTIMAL,
    LMI_FEASIBLE,
    LMI_INFEASIBLE,
    LMI_UNBOUNDED,
    LMI_INACCURATE,
    LMI_ITERATION_LIMIT,
    LMI_TIME_LIMIT,
    LMI_INTERRUPTED
} lmi_status;

typedef enum {
    LMI_TEXT, /* for a person */
    LMI_JSON  /* one object and a newline */
} lmi_format;

typedef enum {
    LMI_MATRIX, /* a scalar is 1 by 1 */
    LMI_VECTOR, /* only passed in: a column, which is a row or a list of numbers if the model wants that */
    LMI_LIST,
    LMI_STRING, /* text, which is never evaluated */
    LMI_SYSTEM  /* five items: the matrices A, B, C and D, and the period, which is 0 in continuous time */
} lmi_kind;

/* A parameter, or a part of a result. Fields that its kind does not use may be left zero.
 *
 * A dense matrix has a NULL `start`, and entry (i, j) at re[i + j*rows], counting from 0. In a sparse one,
 * column j has the entries re[p] in the rows row[p], for start[j] <= p < start[j + 1]. When it is passed in,
 * those rows may come in any order, and entries at one place add up. */
typedef struct lmi_value {
    lmi_kind kind;
    int64_t rows, cols;
    const double *re, *im; /* `im` is laid out as `re`, or NULL for a real matrix */
    const int64_t *start, *row;
    int64_t count; /* of a list. One with two indices is a list of lists. */
    const struct lmi_value *items;
    const char *text;
} lmi_value;

typedef struct lmi_model lmi_model;
typedef struct lmi_result lmi_result;
typedef struct lmi_sweep lmi_sweep;

/* ---- Models and errors ---- */

LMI_API const char *lmi_version(void);

/* "optimal", "iteration_limit" and so on. */
LMI_API const char *lmi_status_name(lmi_status status);

/* An empty model, or NULL if there is no memory. Freeing it frees its results too. */
LMI_API lmi_model *lmi_model_new(void);
LMI_API void lmi_model_free(lmi_model *model);

/* Describes the last call that failed on the model or on one of its results. Never NULL. */
LMI_API const char *lmi_describe_error(lmi_model *model, lmi_format format);

/* Records a fault that the host has found, so that it is described as ours are. Returns LMI_BAD_INPUT. */
LMI_API lmi_error lmi_set_error(lmi_model *model, const char *message);

/* Opens a model file, "-" for standard input, the name of a library model, or a standard-form file. It takes
 * the place of what was open. Parameters and options stay as they were set. */
LMI_API lmi_error lmi_open(lmi_model *model, const char *input);

/* Opens the text of a model. Errors call it `name`. */
LMI_API lmi_error lmi_open_text(lmi_model *model, const char *name, const char *text);

/* A standard-form problem: minimize c'x with A x = b and x in K. Its dual is: maximize b'y with
 * z = c - A'y in the dual cone. x holds the cones in the order of the fields below, as in SeDuMi. */
typedef struct {
    lmi_value A, b, c;         /* real, dense or sparse. An A that fits only as its transpose is taken so. */
    int64_t free, nonnegative; /* how many entries */
    int64_t second_order_count, rotated_count, semidefinite_count;
    const int64_t *second_order; /* the length of each: (t, u) with t >= |u| */
    const int64_t *rotated;      /* the length of each: (p, q, u) with 2 p q >= |u|^2 and p, q >= 0 */
    const int64_t *semidefinite; /* the order n of each, which takes n*n entries of x, by columns */
} lmi_problem;

/* Opens such a problem. Its result has the variables x, y and z. If it is infeasible there is no x, and
 * y proves that: b'y > 0, with z = -A'y in the dual cone. */
LMI_API lmi_error lmi_open_problem(lmi_model *model, const lmi_problem *problem);

/* ---- Parameters and options ---- */

/* Sets a parameter, in place of its earlier settings. A NULL value only removes those that name it.
 * NaN and bad indices are refused now; a wrong name or shape when the model is compiled. */
LMI_API lmi_error lmi_set_value(lmi_model *model, const char *parameter, const lmi_value *value);

/* The same for a dense real matrix, by columns. */
LMI_API lmi_error lmi_set_matrix(lmi_model *model, const char *parameter, int64_t rows, int64_t cols,
                                 const double *entries);

/* Sets a parameter to an expression such as "[0 1; -2 -3]". This wins over any file, even a later one. */
LMI_API lmi_error lmi_set_expression(lmi_model *model, const char *parameter, const char *expression);

/* Reads a data file now. With a NULL `parameter`, each value sets the parameter of its name. Otherwise only
 * that parameter is set, from the value called `stored_name`, or by its own name if that is NULL. */
LMI_API lmi_error lmi_set_data(lmi_model *model, const char *parameter, const char *path,
                               const char *stored_name);

/* Reads a graph file now, and sets a parameter to its weighted adjacency matrix. */
LMI_API lmi_error lmi_set_graph(lmi_model *model, const char *parameter, const char *path);

/* Sets an option of the command, without its dashes: lmi_set_option(model, "tol", "1e-6"). */
LMI_API lmi_error lmi_set_option(lmi_model *model, const char *name, const char *value);

typedef struct {
    const char *name;
    const char *argument; /* such as "SECONDS" or "auto|primal|dual"; NULL for a switch, "on" or "off" */
    const char *help;
} lmi_option;

/* Option number k, from 0; NULL past the last. */
LMI_API const lmi_option *lmi_option_at(int64_t k);

/* ---- Solving ---- */

typedef struct {
    const char *method; /* the method that is running */
    const char *stage;  /* "margin" while it looks for a strictly feasible point, else "solve" */
    int64_t iteration;
    double seconds;
    double objective;
    double primal, dual, gap; /* the method's running estimates of the three residuals */
} lmi_progress;

/* Called between iterations. Returning nonzero stops the solve as `interrupted`. */
typedef int (*lmi_progress_callback)(const lmi_progress *progress, void *user);

/* The callback runs on the solving thread, in the "C" locale and the default floating-point environment, as
 * all calls do. It must not change, solve or free the model. */
LMI_API void lmi_set_progress(lmi_model *model, lmi_progress_callback callback, void *user);

/* Stops the running call, or else the next one that takes time. A solve ends as `interrupted`, a file that is
 * being written is abandoned, and other work fails. A signal handler or another thread may call it. */
LMI_API void lmi_request_stop(lmi_model *model);

/* Takes back a request that nothing has acted on, such as one that came just after a solve had ended. */
LMI_API void lmi_cancel_stop(lmi_model *model);

/* The option "time-limit" is for each solve. This starts the limit of the next solve now, so that it also
 * stops the reading and compiling before it, or lmi_result_save if it runs out during that. After an
 * LMI_STOPPED before the solve, that solve gives an empty `time_limit`. */
LMI_API void lmi_start_time_limit(lmi_model *model);

/* Solves. A result stays valid when the model is changed and solved again. While the sparsity pattern stays
 * the same, the solver starts from its last solution. */
LMI_API lmi_error lmi_solve(lmi_model *model, lmi_result **result);
LMI_API void lmi_result_free(lmi_result *result);

/* ---- Results ---- */

LMI_API lmi_status lmi_result_status(const lmi_result *result);

/* Whether the solve was stopped before there was a point, so that the result has no values. */
LMI_API int lmi_result_is_empty(const lmi_result *result);

/* NaN if there is none. */
LMI_API double lmi_result_objective(const lmi_result *result);

/* The optimum lies between these two. Both are NaN unless both sides were shown. */
LMI_API double lmi_result_lower_bound(const lmi_result *result);
LMI_API double lmi_result_upper_bound(const lmi_result *result);

/* Whether the model is known to be feasible, and the result's point meets its constraints within the
 * tolerance. If not, the objective is only the method's last value. */
LMI_API int lmi_result_is_feasible(const lmi_result *result);

/* Whether the option "verify" was on, and the answer was proved despite rounding. */
LMI_API int lmi_result_verified(const lmi_result *result);

typedef struct {
    const char *method; /* the method that answered */
    int64_t iterations;
    double seconds;
    double tolerance;
    double primal, dual, gap; /* the three residuals, as they were judged; NaN if there are none */
} lmi_statistics;

LMI_API lmi_statistics lmi_result_statistics(const lmi_result *result);

/* An infeasible model has only multipliers, its certificate. An unbounded one has only variables. */
typedef enum {
    LMI_VARIABLES,
    LMI_REPORTS,
    LMI_MULTIPLIERS, /* by the constraint's label; a list for one in a loop */
    LMI_MARGINS      /* likewise */
} lmi_group;

/* Name number k of a group, from 0; NULL past the last. It lasts as long as the result. */
LMI_API const char *lmi_result_name(const lmi_result *result, lmi_group group, int64_t k);

/* Reads a value, with its matrices dense. A polynomial is a list of its indeterminates, exponents and
 * coefficients. One of over 250,000 entries is computed, or completed, only now. */
LMI_API lmi_error lmi_result_value(const lmi_result *result, lmi_group group, const char *name,
                                   const lmi_value **value);

/* The same with its matrices sparse, and the rows of each column ascending. */
LMI_API lmi_error lmi_result_sparse(const lmi_result *result, lmi_group group, const char *name,
                                    const lmi_value **value);

/* Frees a value that one of those two gave. Otherwise it is freed with its result. */
LMI_API void lmi_value_free(const lmi_value *value);

LMI_API lmi_error lmi_result_describe(const lmi_result *result, lmi_format format, const char **description);

/* Saves every matrix in full, by the path's ending: .json, .mat, or .sol in CSDP's layout. No call replaces a
 * file that the model has read. */
LMI_API lmi_error lmi_result_save(const lmi_result *result, const char *path);

/* Finds out before a long solve whether lmi_result_save would refuse the path. */
LMI_API lmi_error lmi_check_save(lmi_model *model, const char *path);

/* ---- Checking, exporting and explaining ---- */

/* Compiles without solving, and lists the parameters, variables and constraints. */
LMI_API lmi_error lmi_check(lmi_model *model, lmi_format format, const char **listing);

/* Gives each constraint's margin at the point in a file: a saved result, or a data file with a value for each
 * variable. *holds is whether all constraints are met there, the non-strict ones within the tolerance. */
LMI_API lmi_error lmi_check_point(lmi_model *model, const char *path, lmi_format format, const char **listing,
                                  int *holds);

/* Lists the library's models, or with a name gives the text of one. No model need be open. */
LMI_API lmi_error lmi_describe_library(lmi_model *model, const char *name, lmi_format format,
                                       const char **listing);

/* Writes the standard form, by the path's ending (.dat-s, .mat or .cbf, each also with .gz), and says how the
 * file relates to the model. */
LMI_API lmi_error lmi_export(lmi_model *model, const char *path, lmi_format format, const char **account);

/* The same with each sparse semidefinite block split into cliques, which merge unless "merge" is "off". */
LMI_API lmi_error lmi_export_decomposed(lmi_model *model, const char *path, lmi_format format,
                                        const char **account);

typedef enum {
    LMI_EXPLAIN_TEXT,  /* for a terminal */
    LMI_EXPLAIN_LATEX, /* a fragment that needs amsmath */
    LMI_EXPLAIN_HTML,  /* a page that loads nothing */
    LMI_EXPLAIN_DUAL   /* only the dual, as the text of a model */
} lmi_explanation;

/* Explains the model as it is now; or, if `result` is not NULL, as it was solved, and the solve too. The
 * reply is the explanation, or with a `path` says that it was written there. As JSON it has "status", "file"
 * and "text". */
LMI_API lmi_error lmi_explain(lmi_model *model, const lmi_result *result, lmi_explanation kind,
                              const char *path, lmi_format format, const char **reply);

/* As lmi_solve, but the result keeps the progress of each iteration, which lmi_explain plots. */
LMI_API lmi_error lmi_solve_with_history(lmi_model *model, lmi_result **result);

/* Finds out before a long solve whether lmi_explain would refuse the path. */
LMI_API lmi_error lmi_check_explain_path(lmi_model *model, const char *path);

/* ---- Sweeps ---- */

/* Solves once for each value of a parameter. `values` is an expression for a vector or a list, such as
 * "0:0.1:1". Limits apply to each solve, and a request to stop ends the sweep with the results so far. */
LMI_API lmi_error lmi_solve_sweep(lmi_model *model, const char *parameter, const char *values,
                                  lmi_sweep **sweep);

/* The same in far less memory. It keeps no results, but only what lmi_sweep_describe needs for this format
 * and lmi_sweep_save for this path, which may be NULL. */
LMI_API lmi_error lmi_solve_sweep_for(lmi_model *model, const char *parameter, const char *values,
                                      lmi_format format, const char *path, lmi_sweep **sweep);
LMI_API void lmi_sweep_free(lmi_sweep *sweep);

/* The number of values that were solved; the status of number k, from 0; and whether none has a point or a
 * certificate. */
LMI_API int64_t lmi_sweep_count(const lmi_sweep *sweep);
LMI_API lmi_status lmi_sweep_status(const lmi_sweep *sweep, int64_t k);
LMI_API int lmi_sweep_is_empty(const lmi_sweep *sweep);

/* Result number k, from 0, which belongs to the sweep; NULL past the last, or if none are kept. */
LMI_API const lmi_result *lmi_sweep_result(const lmi_sweep *sweep, int64_t k);

/* A table with a row for each value, or a JSON array of results. */
LMI_API lmi_error lmi_sweep_describe(const lmi_sweep *sweep, lmi_format format, const char **description);

/* Saves by the path's ending: .json or .mat for that array, or .csv for that table. */
LMI_API lmi_error lmi_sweep_save(const lmi_sweep *sweep, const char *path);

/* Finds out before a long sweep whether lmi_sweep_save would refuse the path. */
LMI_API lmi_error lmi_check_sweep_save(lmi_model *model, const char *path);

#ifdef __cplusplus
}
#endif

#endif
