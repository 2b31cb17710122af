/* The method is written once, over Real, and compiled twice. These are the names of its second copy. */
#ifndef LMI_IPM_PRECISION_H
#define LMI_IPM_PRECISION_H

#include "src/linalg/cholesky.h"
#include "src/linalg/real.h"
#include "src/sdp/quad_operator.h"

#ifdef QUAD_PRECISION

#define cholesky_factor_values quad_cholesky_factor_values
#define cholesky_solve quad_cholesky_solve
#define problem_add_adjoint quad_problem_add_adjoint
#define problem_apply quad_problem_apply
#define problem_dot quad_problem_dot
#define problem_slack quad_problem_slack

#define double_ipm quad_ipm
#define add_free_columns quad_add_free_columns
#define assemble_schur quad_assemble_schur
#define bundle_add quad_bundle_add
#define bundle_seconds quad_bundle_seconds
#define cone_constraints quad_cone_constraints
#define correct_by_solving quad_correct_by_solving
#define dense_system_allocate quad_dense_system_allocate
#define dense_system_factor quad_dense_system_factor
#define dense_system_solve quad_dense_system_solve
#define dyads_combine quad_dyads_combine
#define dyads_new quad_dyads_new
#define first_shift quad_first_shift
#define free_kernel quad_free_kernel
#define give_way_to_root quad_give_way_to_root
#define history_begin quad_history_begin
#define history_finish quad_history_finish
#define history_new quad_history_new
#define history_review quad_history_review
#define ipm_allocate quad_ipm_allocate
#define ipm_analyze_cones quad_ipm_analyze_cones
#define ipm_cost quad_ipm_cost
#define ipm_last_point quad_ipm_last_point
#define ipm_new quad_ipm_new
#define ipm_resume quad_ipm_resume
#define ipm_start quad_ipm_start
#define ipm_terms_seconds quad_ipm_terms_seconds
#define ipm_use_threads_for quad_ipm_use_threads_for
#define newton_direction quad_newton_direction
#define newton_prepare quad_newton_prepare
#define newton_residuals quad_newton_residuals
#define next_shift quad_next_shift
#define nonnegative_kernel quad_nonnegative_kernel
#define relative_complementarity quad_relative_complementarity
#define relative_residuals quad_relative_residuals
#define schur_add_column quad_schur_add_column
#define schur_allocate quad_schur_allocate
#define schur_begin_root quad_schur_begin_root
#define schur_bytes quad_schur_bytes
#define schur_clear quad_schur_clear
#define schur_dyads quad_schur_dyads
#define schur_factor quad_schur_factor
#define schur_factor_root quad_schur_factor_root
#define schur_factor_seconds quad_schur_factor_seconds
#define schur_is_sparse quad_schur_is_sparse
#define schur_matrix quad_schur_matrix
#define schur_new quad_schur_new
#define schur_root_flops quad_schur_root_flops
#define schur_root_image quad_schur_root_image
#define schur_solve quad_schur_solve
#define schur_system quad_schur_system
#define schur_system_choose quad_schur_system_choose
#define second_order_kernel quad_second_order_kernel
#define semidefinite_add_to_dx quad_semidefinite_add_to_dx
#define semidefinite_kernel quad_semidefinite_kernel
#define set_free_entries quad_set_free_entries
#define sparse_system_allocate quad_sparse_system_allocate
#define sparse_system_analyze quad_sparse_system_analyze
#define sparse_system_factor quad_sparse_system_factor
#define sparse_system_leaves_out quad_sparse_system_leaves_out
#define sparse_system_solve quad_sparse_system_solve
#define terms_add_schur quad_terms_add_schur
#define terms_expand quad_terms_expand
#define terms_new quad_terms_new
#define terms_room quad_terms_room
#define vector_cone_advance quad_vector_cone_advance
#define vector_cone_amend quad_vector_cone_amend
#define vector_cone_direct quad_vector_cone_direct
#define weigh_free_columns quad_weigh_free_columns

#endif

/* What rounding leaves of a Real, over what it leaves of a double. */
#define REAL_FINENESS (REAL_EPSILON / DBL_EPSILON)

#endif
