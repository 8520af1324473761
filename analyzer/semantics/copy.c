/* The start of a translation: a model that shares no growable array with its origin. */
#include "translation.h"

#include <ctype.h>

HcModel *hc_translation_copy(const HcModel *model) {
    HcArena *arena = &model->context->arena;
    HcModel *copy = hc_model_new(model->context, model->source, model->language);
    HC_EACH (parameter, model->parameters)
        HC_ARENA_PUSH(arena, copy->parameters, *parameter);
    HC_EACH (variable, model->variables)
        HC_ARENA_PUSH(arena, copy->variables, *variable);
    HC_EACH (meaning, model->meanings)
        HC_ARENA_PUSH(arena, copy->meanings, *meaning);
    HC_EACH (influence, model->influences)
        HC_ARENA_PUSH(arena, copy->influences, *influence);
    HC_EACH (property, model->properties)
        HC_ARENA_PUSH(arena, copy->properties, *property);
    HC_EACH (observable, model->observables)
        HC_ARENA_PUSH(arena, copy->observables, *observable);
    memcpy(copy->caveats, model->caveats, sizeof copy->caveats);
    copy->horizon = model->horizon;
    copy->detail = model->detail;
    copy->origin = model;
    return copy;
}

static bool is_taken(const HcModel *model, HcSymbol name) {
    HC_EACH (observable, model->observables)
        if (observable->name == name)
            return true;
    return hc_find_variable(model, name) != HC_NONE || hc_find_parameter(model, name) != HC_NONE;
}

/* "bind.Neg(A, C)" gives "bind_Neg_A_C". */
static const char *as_name(HcContext *context, const char *words) {
    HcText text = {0};
    hc_text_add(&text, isdigit((unsigned char)*words) ? "state_" : "");
    for (bool gap = false; *words; words++) {
        bool letter = isalnum((unsigned char)*words) || *words == '_' || (*words & 0x80);
        hc_text_add(&text, letter && gap ? "_" : "");
        hc_text_add_bytes(&text, words, letter);
        gap = !letter;
    }
    return hc_text_finish(&text, &context->arena);
}

uint32_t hc_translation_variable(HcModel *model, const char *name, long initial, HcSpan span) {
    HcContext *context = model->context;
    const char *stem = as_name(context, name);
    HcSymbol symbol = hc_symbol(context, stem);
    for (size_t number = model->variables.count + 1; is_taken(model, symbol); number++)
        symbol = hc_symbol(context, hc_arena_format(&context->arena, "%s_%zu", stem, number));
    const HcTerm *value = hc_integer(context, initial);
    hc_add_variable(model, symbol, (HcRange){value, value}, span)->hidden = true;
    return model->variables.count - 1;
}
