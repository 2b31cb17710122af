/* The threads of OpenBLAS, whose number belongs to the whole process. */
#ifndef LMI_LINALG_THREADS_H
#define LMI_LINALG_THREADS_H

#include "src/base/arena.h"

/* OpenBLAS's serial variant gives wrong results when two threads call it at once. */
bool blas_is_reentrant(void);

/* Whether a call from this thread would run on several threads of OpenMP. */
bool blas_needs_openmp(void);

/* While solves overlap, the number stays 1. */
void blas_use_threads(Index count);

/* Puts the present number back when the arena is freed, or if solves overlap, when the last of them ends. */
lmi_error blas_restore_threads_later(Arena *arena);

#endif
