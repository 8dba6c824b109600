#include "language/scanner.h"

#include <string.h>

enum {
    LONGEST_NUMBER = 400,
    LONGEST_QUOTED = 60
};

static bool begins(const char *text, size_t at, size_t end, const char *pair)
{
    return at + 1 < end && text[at] == pair[0] && text[at + 1] == pair[1];
}

size_t dk_line_end(const char *text, size_t at, size_t end)
{
    const char *found = memchr(text + at, '\n', end - at);
    return found == NULL ? end : (size_t)(found - text);
}

size_t dk_skip_comment(const char *text, size_t at, size_t end)
{
    if (at < end && (text[at] == '%' || begins(text, at, end, "//"))) {
        return dk_line_end(text, at, end);
    }
    if (!begins(text, at, end, "/*")) {
        return at;
    }
    for (at += 2; at < end; at++) {
        if (begins(text, at, end, "*/")) {
            return at + 2;
        }
    }
    return end;
}

static size_t skip_blanks(dk_scanner_t *scanner, size_t at)
{
    const char *text = scanner->text;
    const size_t end = scanner->end;
    while (at < end) {
        const size_t past = dk_skip_comment(text, at, end);
        if (past > at) {
            if (begins(text, at, end, "/*") &&
                (past < at + 4 || !begins(text, past - 2, end, "*/"))) {
                scanner->open_comment = at + 2;
            }
            at = past;
        } else if (dk_is_space(text[at])) {
            at++;
        } else if (begins(text, at, end, "\xC2\xA0") || /* a no-break space, pasted from a paper */
                   (scanner->dialect == DK_DIALECT_MACRO && begins(text, at, end, "\\\\"))) {
            at += 2;
        } else if (scanner->dialect == DK_DIALECT_MATLAB && begins(text, at, end, "..") &&
                   text[at + 2] == '.') {
            at = dk_line_end(text, at, end);
        } else {
            break;
        }
    }
    return at;
}

static size_t skip_digits(const char *text, size_t at, size_t end)
{
    while (at < end && dk_is_digit(text[at])) {
        at++;
    }
    return at;
}

static size_t skip_number(const char *text, size_t at, size_t end)
{
    at = skip_digits(text, at, end);
    if (at < end && text[at] == '.' && text[at + 1] != '.') {
        at = skip_digits(text, at + 1, end);
    }
    if (at < end && (dk_lower(text[at]) == 'e' || dk_lower(text[at]) == 'd')) {
        const size_t digits = at + 1 + (text[at + 1] == '+' || text[at + 1] == '-');
        if (digits < end && dk_is_digit(text[digits])) {
            at = skip_digits(text, digits, end);
        }
    }
    return at;
}

static size_t skip_symbol(const char *text, size_t at, size_t end)
{
    static const char *const pairs[] = {"==", "!=", "~=", "<=", ">=", "&&", "||", ".*", "./", ".^"};
    for (size_t i = 0; i < DK_COUNT(pairs); i++) {
        if (begins(text, at, end, pairs[i])) {
            return at + 2;
        }
    }
    do {
        at++;
    } while (at < end && ((unsigned char)text[at] & 0xC0) == 0x80);
    return at;
}

static size_t skip_token(dk_scanner_t *scanner, size_t at)
{
    const char *text = scanner->text;
    const size_t end = scanner->end;
    const char first = text[at];
    if (dk_is_digit(first) || (first == '.' && at + 1 < end && dk_is_digit(text[at + 1]))) {
        scanner->token = DK_TOKEN_NUMBER;
        return skip_number(text, at, end);
    }
    if (dk_is_name_part(first)) {
        scanner->token = DK_TOKEN_NAME;
        while (at < end && dk_is_name_part(text[at])) {
            at++;
        }
        return at;
    }
    const bool quotes = first == '"' || (first == '\'' && scanner->dialect != DK_DIALECT_MACRO) ||
                        (first == '$' && scanner->dialect == DK_DIALECT_MOD);
    const char *closer = quotes ? memchr(text + at + 1, first, end - at - 1) : NULL;
    if (closer != NULL) {
        scanner->token = first == '$' ? DK_TOKEN_TEX : DK_TOKEN_STRING;
        return (size_t)(closer - text) + 1;
    }
    scanner->token = DK_TOKEN_SYMBOL;
    return skip_symbol(text, at, end);
}

void dk_scan(dk_scanner_t *scanner)
{
    scanner->previous_end = dk_span_end(scanner->span);
    const size_t at = skip_blanks(scanner, scanner->previous_end);
    scanner->token = DK_TOKEN_END;
    scanner->span = dk_span(at, at < scanner->end ? skip_token(scanner, at) : at);
}

dk_scanner_t dk_scanner(const char *text, size_t at, size_t end, dk_dialect_t dialect)
{
    dk_scanner_t scanner = {.text = text, .end = end, .dialect = dialect, .span = dk_span(at, at)};
    dk_scan(&scanner);
    return scanner;
}

bool dk_span_is(const char *text, dk_span_t span, const char *word)
{
    return strncmp(text + span.at, word, span.length) == 0 && word[span.length] == '\0';
}

bool dk_span_is_any_case(const char *text, dk_span_t span, const char *lower_case_word)
{
    size_t i = 0;
    while (i < span.length && dk_lower(text[span.at + i]) == lower_case_word[i]) {
        i++;
    }
    return i == span.length && lower_case_word[i] == '\0';
}

static bool is_among(const char *text, dk_span_t span, const char *words, bool in_any_case)
{
    text += span.at;
    for (; *words != '\0'; words = strchr(words, ' ') + 1) {
        size_t i = 0;
        while (i < span.length && words[i] != ' ' &&
               words[i] == (in_any_case ? dk_lower(text[i]) : text[i])) {
            i++;
        }
        if (i == span.length && words[i] == ' ') {
            return true;
        }
    }
    return false;
}

bool dk_span_among(const char *text, dk_span_t span, const char *words)
{
    return is_among(text, span, words, false);
}

bool dk_span_among_any_case(const char *text, dk_span_t span, const char *lower_case_words)
{
    return is_among(text, span, lower_case_words, true);
}

bool dk_sees(const dk_scanner_t *scanner, const char *word)
{
    return dk_span_is_any_case(scanner->text, scanner->span, word);
}

bool dk_sees_next(const dk_scanner_t *scanner, const char *word)
{
    dk_scanner_t ahead = *scanner;
    dk_scan(&ahead);
    return dk_sees(&ahead, word);
}

bool dk_accept(dk_scanner_t *scanner, const char *word)
{
    const bool seen = dk_sees(scanner, word);
    if (seen) {
        dk_scan(scanner);
    }
    return seen;
}

bool dk_token_number(const dk_scanner_t *scanner, double *value)
{
    char digits[LONGEST_NUMBER];
    const size_t length = scanner->span.length;
    if (length > sizeof digits) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        const char c = scanner->text[scanner->span.at + i];
        digits[i] = (char)(dk_lower(c) == 'd' ? 'e' : c);
    }
    return dk_parse_number(digits, length, value);
}

void dk_describe_mismatch(const dk_scanner_t *scanner, const char *wanted, char *message,
                          size_t size)
{
    const char first = scanner->text[scanner->span.at];
    const char *found = NULL;
    if (scanner->token == DK_TOKEN_END) {
        found = scanner->dialect == DK_DIALECT_MOD ? "the end of the file" : "the end of the line";
    } else if (scanner->token == DK_TOKEN_STRING || scanner->token == DK_TOKEN_TEX) {
        found = scanner->token == DK_TOKEN_TEX ? "a TeX name" : "a string";
    } else if (first == '\'' || first == '"' || first == '$') {
        found = "a stray quotation mark";
    } else if ((unsigned char)first < ' ') {
        found = "a control character";
    }
    if (found != NULL) {
        dk_format(message, size, "expected %s but found %s", wanted, found);
        return;
    }
    dk_span_t shown = scanner->span;
    shown.length = shown.length < LONGEST_QUOTED ? shown.length : LONGEST_QUOTED;
    dk_format(message, size, "expected %s but found '%.*s'", wanted,
              DK_SPAN_TEXT(scanner->text, shown));
}
