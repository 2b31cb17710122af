/* matio, loaded on first use: with HDF5 it brings some 30 libraries, which would triple every start-up. */
#ifndef LMI_IO_MAT_LIBRARY_H
#define LMI_IO_MAT_LIBRARY_H

#include <hdf5.h>
#include <matio.h>

#include "src/io/bytes.h"

#define MATIO_FUNCTIONS(X)      \
    X(Mat_LogInitFunc)          \
    X(Mat_Open)                 \
    X(Mat_Close)                \
    X(Mat_CreateVer)            \
    X(Mat_VarCreate)            \
    X(Mat_VarCreateStruct2)     \
    X(Mat_VarWrite)             \
    X(Mat_VarReadNextInfo)      \
    X(Mat_VarReadDataAll)       \
    X(Mat_VarFree)              \
    X(Mat_VarGetNumberOfFields) \
    X(Mat_VarGetStructFieldnames)

/* clang-format off */
#define HDF5_SYMBOLS(X) \
    X(H5open) X(H5free_memory) X(H5Eset_auto2) X(H5Fopen) X(H5Gget_info) X(H5Idec_ref) X(H5Iget_type) \
    X(H5Lexists) X(H5Lget_name_by_idx) X(H5Oopen) X(H5Oopen_by_idx) X(H5Rdereference2) X(H5Aexists) \
    X(H5Aopen) X(H5Aget_space) X(H5Aget_type) X(H5Aread) X(H5Dget_space) X(H5Dget_type) X(H5Dread) \
    X(H5Sget_simple_extent_dims) X(H5Sget_simple_extent_npoints) X(H5Tcreate) X(H5Tinsert) \
    X(H5Tget_class) X(H5Tget_member_index) X(H5Tget_size) X(H5Tis_variable_str) X(H5T_NATIVE_DOUBLE_g) \
    X(H5T_NATIVE_UINT16_g) X(H5T_NATIVE_UINT32_g) X(H5T_NATIVE_UINT64_g) X(H5T_STD_REF_OBJ_g)
/* clang-format on */

#define POINTER_TO(symbol) __typeof__(symbol) *(symbol);

typedef struct {
    MATIO_FUNCTIONS(POINTER_TO)
} Matio;

typedef struct {
    HDF5_SYMBOLS(POINTER_TO)
} Hdf5;

#undef POINTER_TO

/* Gives the calling thread sole use of matio, which is not thread-safe, until the arena is freed. */
lmi_error matio_acquire(Arena *arena, Matio *out);

/* The same for the HDF5 that matio brings. It prints no errors. */
lmi_error hdf5_acquire(Arena *arena, Hdf5 *out);

/* The first fault that matio has logged since then, or NULL. Some faults show in no other way. */
const char *matio_complaint(void);

#endif
