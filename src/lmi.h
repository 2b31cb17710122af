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
 * time. Strings that are passed in are copied. Text that comes back is UTF-8, and lasts until the next call
 * that returns text for the same model or one of its results. */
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
    LMI_STOPPED /* by lmi_request_stop, while compiling; lmi_solve gives an `interrupted` result instead */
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

typedef enum {
    LMI_TEXT, /* for a person */
    LMI_JSON  /* one object and a newline */
} lmi_format;

typedef struct lmi_model lmi_model;
typedef struct lmi_result lmi_result;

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

/* Opens a model file, "-" for standard input, the name of a library model, or a standard-form file. */
LMI_API lmi_error lmi_open(lmi_model *model, const char *input);

/* Opens the text of a model. Errors call it `name`. */
LMI_API lmi_error lmi_open_text(lmi_model *model, const char *name, const char *text);

/* Sets an option of the command, without its dashes: lmi_set_option(model, "tol", "1e-6"). */
LMI_API lmi_error lmi_set_option(lmi_model *model, const char *name, const char *value);

/* Sets a parameter to an expression such as "[0 1; -2 -3]". This wins over any file. */
LMI_API lmi_error lmi_set_expression(lmi_model *model, const char *parameter, const char *expression);

/* Reads a data file now. With a NULL `parameter`, each value sets the parameter of its name. Otherwise only
 * that parameter is set, from the value called `stored_name`, or by its own name if that is NULL. */
LMI_API lmi_error lmi_set_data(lmi_model *model, const char *parameter, const char *path,
                               const char *stored_name);

/* Reads a graph file now, and sets a parameter to its weighted adjacency matrix. */
LMI_API lmi_error lmi_set_graph(lmi_model *model, const char *parameter, const char *path);

/* The callback runs on the solving thread, in the "C" locale. */
LMI_API void lmi_set_progress(lmi_model *model, lmi_progress_callback callback, void *user);

/* Ends the running solve, or else the next one, as `interrupted`; or abandons a compilation, or a file that
 * is being written. It may be called from a signal handler or from another thread. */
LMI_API void lmi_request_stop(lmi_model *model);

/* Compiles without solving, and lists the parameters, variables and constraints. */
LMI_API lmi_error lmi_check(lmi_model *model, lmi_format format, const char **listing);

/* Writes the standard form, by the path's ending (.dat-s), and says how the file relates to the model. */
LMI_API lmi_error lmi_export(lmi_model *model, const char *path, lmi_format format, const char **account);

/* Finds out before a long solve whether lmi_result_save would refuse the path. */
LMI_API lmi_error lmi_check_save(lmi_model *model, const char *path);

/* Solves. A result stays valid when the model is changed and solved again. While the sparsity pattern stays
 * the same, ADMM keeps its cliques and starts from its last solution. */
LMI_API lmi_error lmi_solve(lmi_model *model, lmi_result **result);
LMI_API void lmi_result_free(lmi_result *result);

LMI_API lmi_status lmi_result_status(const lmi_result *result);

/* NaN if there is none. */
LMI_API double lmi_result_objective(const lmi_result *result);

LMI_API lmi_error lmi_result_describe(const lmi_result *result, lmi_format format, const char **description);

/* Saves by the path's ending: .json with every matrix in full, or .sol in CSDP's layout. */
LMI_API lmi_error lmi_result_save(const lmi_result *result, const char *path);

#ifdef __cplusplus
}
#endif

#endif
