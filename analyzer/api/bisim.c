#include "internal/bisim.h"

HcStatus hc_bisim(const HcModel *left, const HcModel *right, char **json) {
    if (json)
        *json = NULL;
    if (!left || !right)
        return HC_ERROR;
    if (left->context != right->context) {
        hc_error(left->context, HC_NOWHERE, "two models that are compared must be loaded into one context");
        return HC_ERROR;
    }
    HcBisimResult result = hc_compare_models(left, right);
    if (json && result.verdict != HC_ERROR)
        *json = hc_json_finish(hc_bisim_json(&result));
    return result.verdict;
}
