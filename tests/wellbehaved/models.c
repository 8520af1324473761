#include "models.h"

const char *urgent_text(const char *declarations, const char *system) {
    const char *any = "0";
    for (const char *name = "abc"; *name; name++)
        if (strstr(declarations, test_format("event %c ", *name)))
            any = test_format("%s + %c.Any", any, *name);
    return test_format("var x = 0, y = 0, z = 0; type const = 1; influence growth -> x;\n"
                       "Grow = init:(growth, 1, const).Grow; %s\n%s\nsystem Grow <*> init.(%s);\n",
                       system ? "" : test_format("Any = %s;", any), declarations, system ? system : "Any");
}

HcModel *urgent_model(const char *declarations, const char *system) {
    return test_model(test_context(), "urgent.hype", urgent_text(declarations, system));
}

TestRun urgent_run(const char *declarations, const char *system, const char *flags) {
    return RUN("wellbehaved --json %s %s", test_file("urgent.hype", urgent_text(declarations, system)), flags);
}

HcStatus verdict_of(const HcModel *model) {
    HcWbResult result;
    return hc_wb_decide(&result, model);
}

const char *joined(json_t *root, const char *path) {
    const char *text = "";
    json_t *list = test_json_at(root, path);
    for (size_t i = 0; i < json_array_size(list); i++)
        text = test_format("%s%s%s", text, i ? " " : "", json_string_value(json_array_get(list, i)));
    return text;
}
