#ifndef LMI_IO_CBF_WRITE_H
#define LMI_IO_CBF_WRITE_H

#include "src/io/output.h"
#include "src/sdp/problem.h"

/* Writes the side that was asked in the Conic Benchmark Format, with the user's own sense, scale and
 * constant. Needs the "C" locale. */
void cbf_write(const Problem *problem, const Output *output);

#endif
