#include "formats/common/pasted.h"

#include <ctype.h>

/* No plain spelling takes more bytes than its symbol. */
static const char *const symbols[][2] = {
    {"≤", "<="}, {"≥", ">="}, {"⩽", "<="}, {"⩾", ">="}, {"≠", "!="}, {"∧", "&&"}, {"∨", "||"},
    {"¬", "!"},  {"−", "-"},  {"–", "-"},  {"×", "*"},  {"·", "*"},  {"⋅", "*"},  {"∗", "*"},
    {"÷", "/"},  {"→", "->"}, {"≔", ":="}, {"′", "'"},  {"’", "'"},  {"∥", "||"}, {"‖", "||"},
};

size_t hc_blank_length(const char *text) {
    if ((unsigned char)*text < 0x80)
        return isspace((unsigned char)*text) != 0;
    uint32_t c = 0;
    size_t length = hc_utf8_decode(text, strnlen(text, 4), &c);
    bool blank = c == 0xa0 || (c >= 0x2000 && c <= 0x200b) || c == 0x202f || c == 0x205f || c == 0x3000 || c == 0xfeff;
    return blank ? length : 0;
}

size_t hc_pasted_sign(const char *text, const char **plain) {
    for (size_t i = 0; (unsigned char)*text >= 0x80 && i < HC_COUNT(symbols); i++)
        if (strncmp(text, symbols[i][0], strlen(symbols[i][0])) == 0) {
            *plain = symbols[i][1];
            return strlen(symbols[i][0]);
        }
    return 0;
}

static const char *respell(HcArena *arena, const char *text, bool signs) {
    char *copy = NULL;
    for (const char *at = text; *at; at++) {
        const char *plain = " ";
        size_t length = (unsigned char)*at < 0x80 ? 0 : hc_blank_length(at);
        if (!length && signs)
            length = hc_pasted_sign(at, &plain);
        if (!length)
            continue;
        copy = copy ? copy : hc_arena_format(arena, "%s", text);
        /* Zeros, unlike blanks, leave a minus attached to its number, as in 1e−3. */
        bool attached = strcmp(plain, "-") == 0 && (isdigit((unsigned char)at[length]) || at[length] == '.');
        char *place = memset(copy + (at - text), attached ? '0' : ' ', length);
        while (*plain)
            *place++ = *plain++;
    }
    return copy ? copy : text;
}

const char *hc_plain_blanks(HcArena *arena, const char *text) {
    return respell(arena, text, false);
}

const char *hc_plain_formula(HcArena *arena, const char *text) {
    return respell(arena, text, true);
}
