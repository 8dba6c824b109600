/* Cutting text into tokens, one at a time. */
#ifndef DK_LANGUAGE_SCANNER_H
#define DK_LANGUAGE_SCANNER_H

#include "base/text.h"
#include <stdint.h>

/* Bytes of a text. */
typedef struct dk_span {
    uint32_t at, length;
} dk_span_t;

typedef enum dk_dialect {
    DK_DIALECT_MOD,
    DK_DIALECT_MACRO,
    DK_DIALECT_MATLAB
} dk_dialect_t;

typedef enum dk_token {
    DK_TOKEN_END,
    DK_TOKEN_NAME,
    DK_TOKEN_NUMBER,
    DK_TOKEN_STRING, /* with its quotes */
    DK_TOKEN_TEX,
    DK_TOKEN_SYMBOL /* an operator, or any other character */
} dk_token_t;

/* Copy it to look ahead. The text has a NUL at `end` or later. */
typedef struct dk_scanner {
    const char *text;
    size_t end;
    dk_dialect_t dialect;
    dk_token_t token;
    dk_span_t span;
    size_t previous_end;
    size_t open_comment; /* the end of the opener of a block comment that never closes, or 0 */
} dk_scanner_t;

/* Stands on the first token from `at` on. */
dk_scanner_t dk_scanner(const char *text, size_t at, size_t end, dk_dialect_t dialect);
void dk_scan(dk_scanner_t *scanner);

/* Whether the token is this symbol, or this lower-case word in any case. */
bool dk_sees(const dk_scanner_t *scanner, const char *word);
bool dk_sees_next(const dk_scanner_t *scanner, const char *word);

/* The same, and then moves past it. */
bool dk_accept(dk_scanner_t *scanner, const char *word);

/* False for a number with too many digits. */
bool dk_token_number(const dk_scanner_t *scanner, double *value);

/* Writes "expected `wanted` but found ...". */
void dk_describe_mismatch(const dk_scanner_t *scanner, const char *wanted, char *message,
                          size_t size);

/* Past the comment at `at`, short of the line end; `at` if there is none. */
size_t dk_skip_comment(const char *text, size_t at, size_t end);
size_t dk_line_end(const char *text, size_t at, size_t end);

bool dk_span_is(const char *text, dk_span_t span, const char *word);
bool dk_span_is_any_case(const char *text, dk_span_t span, const char *lower_case_word);

/* Whether it is one of the words of a list that has a blank after each. */
bool dk_span_among(const char *text, dk_span_t span, const char *words);
bool dk_span_among_any_case(const char *text, dk_span_t span, const char *lower_case_words);

static inline bool dk_is_name_part(char c)
{
    return dk_is_letter(c) || dk_is_digit(c) || c == '_';
}

static inline dk_span_t dk_span(size_t begin, size_t end)
{
    return (dk_span_t){(uint32_t)begin, (uint32_t)(end - begin)};
}

static inline size_t dk_span_end(dk_span_t span)
{
    return (size_t)span.at + span.length;
}

/* The arguments of "%.*s". */
#define DK_SPAN_TEXT(text, span) (int)(span).length, (text) + (span).at

#endif
