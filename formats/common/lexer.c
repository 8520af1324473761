#include "formats/common/lexer.h"

#include "formats/common/pasted.h"

#include <ctype.h>

typedef struct {
    HcContext *context;
    const HcSource *source;
    size_t at;
} Lexer;

/* Longer spellings come before their prefixes. */
static const char *const signs[] = {";",  ",",  "(", ")", ".", "+", "*", "->", "-", ":=", ":", "<=", ">=", "==", "!=",
                                    "&&", "||", "<", ">", "=", "!", "/", "^",  "[", "]",  "{", "}",  "'",  "⊥",  "∞"};

/* Outside ASCII, all but the blocks of punctuation, symbols and pictures. Subscripts are letters, as in x₁. */
static bool is_letter(uint32_t c) {
    if (c < 0x80)
        return isalpha((int)c) || c == '_';
    if (c < 0xc0)
        return c == 0xb5 || c == 0xaa || c == 0xba;
    if (c >= 0x2000 && c <= 0x303f)
        return (c >= 0x2080 && c <= 0x2089) || (c >= 0x2090 && c <= 0x209c) || (c >= 0x2100 && c <= 0x214f);
    return c != 0xd7 && c != 0xf7 && !(c >= 0xe000 && c <= 0xf8ff) && !(c >= 0xfe00 && c <= 0xffff) &&
           !(c >= 0x1f000 && c <= 0x1ffff);
}

static size_t peek(const Lexer *lexer, uint32_t *character) {
    return hc_utf8_decode(lexer->source->text + lexer->at, lexer->source->length - lexer->at + 1, character);
}

static HcSpan span_from(const Lexer *lexer, size_t start) {
    return (HcSpan){lexer->source, start, lexer->at - start};
}

static void skip_block_comment(Lexer *lexer) {
    const char *text = lexer->source->text, *end = strstr(text + lexer->at + 2, "*/");
    if (!end)
        hc_error(lexer->context, (HcSpan){lexer->source, lexer->at, 2}, "this comment is never closed with '*/'");
    lexer->at = end ? (size_t)(end - text) + 2 : lexer->source->length;
}

static void skip_blanks(Lexer *lexer) {
    for (;;) {
        const char *here = lexer->source->text + lexer->at;
        size_t length = hc_blank_length(here);
        if (length)
            lexer->at += length;
        else if (here[0] == '#' || (here[0] == '/' && here[1] == '/'))
            lexer->at += strcspn(here, "\n");
        else if (here[0] == '/' && here[1] == '*')
            skip_block_comment(lexer);
        else
            return;
    }
}

static void skip_name(Lexer *lexer) {
    uint32_t character;
    for (size_t length = peek(lexer, &character); is_letter(character) || (character >= '0' && character <= '9');
         length = peek(lexer, &character))
        lexer->at += length;
}

static size_t number_length(const char *text) {
    static const char digits[] = "0123456789";
    size_t length = strspn(text, digits);
    if (text[length] == '.' && isdigit((unsigned char)text[length + 1]))
        length += 1 + strspn(text + length + 1, digits);
    if (text[length] != 'e' && text[length] != 'E')
        return length;
    const char *exponent = text + length + 1;
    exponent += *exponent == '+' || *exponent == '-' ? 1 : strncmp(exponent, "−", strlen("−")) == 0 ? strlen("−") : 0;
    return isdigit((unsigned char)*exponent) ? (size_t)(exponent - text) + strspn(exponent, digits) : length;
}

/* NULL past the size limit. */
static const HcTerm *number_value(HcContext *context, const char *text, size_t length) {
    HcText plain = {0};
    for (size_t i = 0; i < length; i++) /* the only other character in a number is a pasted minus */
        hc_text_add_bytes(&plain, (unsigned char)text[i] < 0x80 ? &text[i] : "-", (text[i] & 0xc0) != 0x80);
    mpq_t value;
    mpq_init(value);
    const HcTerm *number = hc_number_parse(value, plain.items, plain.count) ? hc_number(context, value) : NULL;
    mpq_clear(value);
    free(plain.items);
    return number;
}

static void read_number(Lexer *lexer, HcToken *token) {
    size_t start = lexer->at, length = number_length(lexer->source->text + start);
    lexer->at += length;
    skip_name(lexer);
    token->number = number_value(lexer->context, lexer->source->text + start, length);
    if (lexer->at > start + length)
        hc_error(lexer->context, span_from(lexer, start), "a name cannot begin with a digit; write a product with '*'");
    else if (!token->number)
        hc_error(lexer->context, span_from(lexer, start),
                 "the number is too large to hold exactly (over 4,900 digits)");
    else
        token->kind = HC_TOKEN_NUMBER;
}

static size_t sign_length(const char *text, const char **plain) {
    for (size_t i = 0; i < HC_COUNT(signs); i++)
        if (*text == *signs[i] && strncmp(text, signs[i], strlen(signs[i])) == 0)
            return strlen(*plain = signs[i]);
    return hc_pasted_sign(text, plain);
}

static void read_sign(Lexer *lexer, HcToken *token) {
    const char *here = lexer->source->text + lexer->at;
    size_t length = sign_length(here, &token->text);
    if (length) {
        token->kind = HC_TOKEN_SIGN;
        lexer->at += length;
        return;
    }
    uint32_t character;
    length = peek(lexer, &character);
    lexer->at += length;
    const char *hint = *here == '&' ? "; did you mean '&&'?" : *here == '|' ? "; did you mean '||'?" : "";
    hc_error(lexer->context, span_from(lexer, lexer->at - length), "unexpected character '%.*s' (U+%04X)%s",
             (int)length, here, character, hint);
}

static HcToken next_token(Lexer *lexer) {
    skip_blanks(lexer);
    size_t start = lexer->at;
    HcToken token = {.kind = HC_TOKEN_BAD, .text = ""};
    uint32_t character;
    peek(lexer, &character);
    if (start == lexer->source->length) {
        token.kind = HC_TOKEN_END;
    } else if (is_letter(character)) {
        skip_name(lexer);
        token.kind = HC_TOKEN_NAME;
        token.symbol = hc_symbol_bytes(lexer->context, lexer->source->text + start, lexer->at - start);
        token.text = hc_symbol_name(lexer->context, token.symbol);
    } else if (character >= '0' && character <= '9') {
        read_number(lexer, &token);
    } else {
        read_sign(lexer, &token);
    }
    token.span = span_from(lexer, start);
    return token;
}

HcTokens hc_tokenize(HcContext *context, const HcSource *source) {
    Lexer lexer = {context, source, 0};
    HcTokens tokens = {0};
    do
        HC_PUSH(tokens, next_token(&lexer));
    while (tokens.items[tokens.count - 1].kind != HC_TOKEN_END);
    return tokens;
}
