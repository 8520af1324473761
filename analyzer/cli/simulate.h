/* What the variants of `simulate` share. */
#ifndef HC_CLI_SIMULATE_H
#define HC_CLI_SIMULATE_H

#include "cli.h"

#include "internal/series.h"

/* Prepares a series for what the invocation asks: CSV as it comes, JSON, --plot. False after an error in --phase. */
bool hc_cli_series_begin(HcInvocation *invocation, HcSeries *series, const char *const *names, size_t count);
/* Writes the plot and the answer, reports `stopped` and the cycle, clears the series, and gives the exit status.
 * The keys of `extra` are added to the JSON, and the series is drawn over `backdrop`. It takes both; either may be
 * NULL. */
HcStatus hc_cli_series_finish(HcInvocation *invocation, HcSeries *series, json_t *extra, HcPlot *backdrop);

#endif
