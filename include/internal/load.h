/* From a file to a model: a reader, then the translations that apply.
 * The build lists every file-scope `const HcReader hc_reader_*` and `const HcTranslator hc_translator_*`. */
#ifndef HC_LOAD_H
#define HC_LOAD_H

#include "internal/model.h"

typedef struct {
    const char *ending;   /* ".hype" */
    const char *xml_root; /* the root element that claims an .xml file, or NULL */
    const HcOptionSpec *options;
    /* Returns a finished model. Any error that it reports makes the load fail. */
    HcModel *(*read)(HcContext *context, const HcSource *source);
} HcReader;

typedef struct {
    const HcOptionSpec *options;
    /* Returns the model itself where it does not apply, and NULL after reporting an error. */
    HcModel *(*translate)(HcModel *model);
} HcTranslator;

/* Both end with NULL. */
extern const HcReader *const hc_readers[];
extern const HcTranslator *const hc_translators[];

HcModel *hc_load_source(HcContext *context, const HcSource *source);

/* For readers: the value that --set gives a name, which may be a range. False when there is none, or it is bad. */
bool hc_override(HcContext *context, HcSymbol name, HcRange *value);
/* For readers: hc_add_parameter() under --set, and under --symbolic, which leaves plain numbers unknown. */
HcParameter *hc_declare_parameter(HcModel *model, HcSymbol name, HcRange value, HcSpan span);
/* Reports each --set that no loaded model took; false if there was one. */
bool hc_check_overrides(HcContext *context, HcModel *const *models, size_t count);

/* Reads text from the command line (`origin` is "--bad") over the names of a model. NULL after an error. */
const HcTerm *hc_read_predicate(const HcModel *model, const char *origin, const char *text);
const HcTerm *hc_read_expression(const HcModel *model, const char *origin, const char *text);

#endif
