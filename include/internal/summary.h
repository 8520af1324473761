/* What `check` says about a model that loaded. */
#ifndef HC_SUMMARY_H
#define HC_SUMMARY_H

#include "internal/json.h"

json_t *hc_summary_json(const HcModel *model);
void hc_write_summary(const HcModel *model, FILE *file);

#endif
