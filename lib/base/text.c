#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 400,
    LONGEST_COMPARED_NAME = 64
};

/* The C library keeps its "C" locale ready, so this neither allocates nor fails. uselocale
 * touches the calling thread alone. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
    freelocale(uselocale(previous));
}

size_t dk_vformat(char *buffer, size_t size, const char *format, va_list arguments)
{
    locale_t previous = enter_c_locale();
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller has started it. */
    const int length = vsnprintf(buffer, size, format, arguments);
    leave_c_locale(previous);
    return length < 0 ? 0 : (size_t)length;
}

size_t dk_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t length = dk_vformat(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

char *dk_pool_format(dk_pool_t *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = dk_vformat(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = DK_NEW(pool, char, size);
    if (text != NULL) {
        va_start(arguments, format);
        dk_vformat(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}

bool dk_parse_number(const char *text, size_t length, double *value)
{
    char copy[LONGEST_NUMBER + 1];
    if (length == 0 || length > LONGEST_NUMBER || dk_is_space(text[0])) {
        return false;
    }
    memcpy(copy, text, length);
    copy[length] = '\0';
    if (strpbrk(copy, "xX(") != NULL) {
        return false; /* strtod would take hexadecimal and nan(...) */
    }
    char *end = NULL;
    locale_t previous = enter_c_locale();
    const double parsed = strtod(copy, &end);
    leave_c_locale(previous);
    if (end != copy + length) {
        return false;
    }
    *value = parsed;
    return true;
}

bool dk_equal_ignoring_case(const char *a, const char *b)
{
    while (*a != '\0' && dk_lower(*a) == dk_lower(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

bool dk_is_one_of(const char *word, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (dk_equal_ignoring_case(word, words[i])) {
            return true;
        }
    }
    return false;
}

/* Edits that turn a into b, where a swap of neighbours is one and letter case is free. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n)
{
    size_t rows[3][LONGEST_COMPARED_NAME + 1] = {{0}};
    for (size_t j = 0; j <= n; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= m; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        row[0] = i;
        for (size_t j = 1; j <= n; j++) {
            const size_t change = dk_lower(a[i - 1]) != dk_lower(b[j - 1]);
            row[j] = dk_smaller(above[j - 1] + change, dk_smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = dk_smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[m % 3][n];
}

const char *dk_nearest_name(const char *name, const char *const *names, size_t count)
{
    const size_t length = strlen(name);
    const char *nearest = NULL;
    size_t to_beat = dk_smaller((length + 1) / 3, 3) + 1;
    for (size_t i = 0; i < count && length <= LONGEST_COMPARED_NAME; i++) {
        const size_t other = strlen(names[i]);
        if (other > LONGEST_COMPARED_NAME || strcmp(name, names[i]) == 0) {
            continue;
        }
        const size_t distance = edit_distance(name, length, names[i], other);
        if (distance < to_beat) {
            to_beat = distance;
            nearest = names[i];
        }
    }
    return nearest;
}

const char **dk_split_list(dk_pool_t *pool, const char *text, size_t *count)
{
    *count = 0;
    char *copy = dk_pool_text(pool, text);
    const char **items = DK_NEW(pool, const char *, strlen(text) / 2 + 1);
    if (copy == NULL || items == NULL) {
        return NULL;
    }
    size_t depth = 0;
    bool within_item = false;
    for (char *at = copy; *at != '\0'; at++) {
        if (depth == 0 && (*at == ',' || dk_is_space(*at))) {
            *at = '\0';
            within_item = false;
            continue;
        }
        depth += *at == '(';
        depth -= *at == ')' && depth > 0;
        if (!within_item) {
            items[(*count)++] = at;
        }
        within_item = true;
    }
    return items;
}
