/* MATLAB's arrays in HDF5, as the structs that matio has for them. */
#ifndef LMI_IO_MAT_HDF5_ARRAYS_H
#define LMI_IO_MAT_HDF5_ARRAYS_H

#include "src/io/mat/library.h"

typedef struct {
    Context *context;
    const char *name; /* of the file */
    Hdf5 h5;
    Index arrays;
    double unpacked_bytes; /* by how much they outgrow their file */
} Hdf5File;

/* Takes over a handle that HDF5 returned, until the arena is freed. A negative one is an error. */
lmi_error hdf5_hold(Arena *arena, Hdf5File *file, hid_t id, hid_t *out);

/* An error that says that the file is damaged, if HDF5's status is negative. */
lmi_error hdf5_check(const Hdf5File *file, int64_t status);

/* Of a struct it gives only the size, and of a function handle or an object only the class. */
lmi_error hdf5_read_array(Arena *arena, Hdf5File *file, hid_t object, matvar_t *out);

#endif
