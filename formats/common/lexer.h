/* The tokens that the modelling languages share. Keywords are names; parsers recognise them by position. */
#ifndef HC_LEXER_H
#define HC_LEXER_H

#include "internal/term.h"

typedef enum {
    HC_TOKEN_END,
    HC_TOKEN_BAD, /* already reported */
    HC_TOKEN_NAME,
    HC_TOKEN_NUMBER,
    HC_TOKEN_SIGN, /* punctuation and operators */
} HcTokenKind;

typedef struct {
    HcTokenKind kind;
    HcSymbol symbol;  /* of a name */
    const char *text; /* the name, or the plain spelling of a sign: "<=" for ≤; otherwise "" */
    const HcTerm *number;
    HcSpan span;
} HcToken;

typedef HC_VEC(HcToken) HcTokens;

/* A heap array that ends with HC_TOKEN_END. */
HcTokens hc_tokenize(HcContext *context, const HcSource *source);

#endif
