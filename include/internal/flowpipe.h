/* The flowpipe method of reach.h, for flows that are not piecewise constant. */
#ifndef HC_FLOWPIPE_H
#define HC_FLOWPIPE_H

#include "internal/options.h"

/* --confirm and --effort. */
extern const HcOptionSpec hc_options_flowpipe[];

#endif
