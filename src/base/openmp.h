/* We have no OpenMP of our own, but CHOLMOD and some builds of OpenBLAS bring it. Its settings belong to the
 * calling thread. Each function does nothing where it is not loaded. */
#ifndef LMI_BASE_OPENMP_H
#define LMI_BASE_OPENMP_H

/* Each returns the setting before. */
int openmp_set_threads(int count);
int openmp_set_active_levels(int levels);

#endif
