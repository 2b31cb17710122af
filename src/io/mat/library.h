/* matio, loaded on first use: with HDF5 it brings some 30 libraries, which would triple every start-up. */
#ifndef LMI_IO_MAT_LIBRARY_H
#define LMI_IO_MAT_LIBRARY_H

#include <matio.h>

#include "src/base/arena.h"

#define MATIO_FUNCTIONS(X)      \
    X(Mat_LogInitFunc)          \
    X(Mat_Open)                 \
    X(Mat_Close)                \
    X(Mat_CreateVer)            \
    X(Mat_VarCreate)            \
    X(Mat_VarCreateStruct)      \
    X(Mat_VarWrite)             \
    X(Mat_VarReadNextInfo)      \
    X(Mat_VarReadDataAll)       \
    X(Mat_VarFree)              \
    X(Mat_VarGetNumberOfFields) \
    X(Mat_VarGetStructFieldnames)

typedef struct {
#define MATIO_POINTER(function) __typeof__(function) *(function);
    MATIO_FUNCTIONS(MATIO_POINTER)
#undef MATIO_POINTER
} Matio;

/* Gives the calling thread sole use of matio, which is not thread-safe, until the arena is freed. */
lmi_error matio_acquire(Arena *arena, Matio *out);

/* The first fault that matio has logged since then, or NULL. Some faults show in no other way. */
const char *matio_complaint(void);

#endif
