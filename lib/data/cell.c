#include "data/cell.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

enum {
    LONGEST_CELL = 400
};

bool dk_cell_is_missing(const char *cell)
{
    static const char *const words[] = {"", ".", "NA", "NaN", "-NaN", "N/A", "#N/A"};
    return dk_is_one_of(cell, words, DK_COUNT(words));
}

static size_t thousands_separator(const char *at, char mark)
{
    /* The last four are the no-break, thin and narrow spaces, and the curly apostrophe. */
    const char *const separators[] = {
        mark == '.' ? "," : ".", " ",           "'", "\xC2\xA0", "\xE2\x80\x89",
        "\xE2\x80\xAF",          "\xE2\x80\x99"};
    for (size_t i = 0; i < DK_COUNT(separators); i++) {
        const size_t length = strlen(separators[i]);
        if (strncmp(at, separators[i], length) == 0) {
            return length;
        }
    }
    return 0;
}

static size_t digits_at(const char *at)
{
    return strspn(at, "0123456789");
}

bool dk_cell_number(const char *cell, char mark, double *value)
{
    char plain[LONGEST_CELL];
    size_t length = 0;
    if (strlen(cell) > sizeof plain) {
        return false;
    }
    if (strncmp(cell, "\xE2\x88\x92", 3) == 0) { /* the minus sign of typeset tables */
        plain[length++] = '-';
        cell += 3;
    } else if (*cell == '-' || *cell == '+') {
        plain[length++] = *cell++;
    }
    size_t digits = digits_at(cell);
    const bool may_group = digits >= 1 && digits <= 3 && *cell != '0';
    for (size_t groups = 0;; groups++) {
        memcpy(plain + length, cell, digits);
        length += digits;
        cell += digits;
        const size_t separator = may_group ? thousands_separator(cell, mark) : 0;
        if (separator == 0) {
            /* 1.234e5 has no thousands in it. */
            if (groups > 0 && strpbrk(cell, "eE") != NULL) {
                return false;
            }
            break;
        }
        cell += separator;
        digits = digits_at(cell);
        if (digits != 3) {
            return false;
        }
    }
    for (; *cell != '\0'; cell++) {
        if (*cell == '.' && mark != '.') {
            return false;
        }
        plain[length++] = (char)(*cell == mark ? '.' : *cell);
    }
    return dk_parse_number(plain, length, value) && isfinite(*value);
}
