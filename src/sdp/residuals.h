#ifndef LMI_SDP_RESIDUALS_H
#define LMI_SDP_RESIDUALS_H

typedef struct {
    double primal, dual, gap;
} Residuals;

#endif
