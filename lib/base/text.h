/* Text and numbers, the same in every locale. */
#ifndef DK_BASE_TEXT_H
#define DK_BASE_TEXT_H

#include "base/memory.h"
#include <stdarg.h>

#if defined(__GNUC__)
#define DK_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define DK_PRINTF(format_at, first_at)
#endif

/* As snprintf and vsnprintf. Returns the length of the whole text. */
size_t dk_format(char *buffer, size_t size, const char *format, ...) DK_PRINTF(3, 4);
size_t dk_vformat(char *buffer, size_t size, const char *format, va_list arguments) DK_PRINTF(3, 0);
char *dk_pool_format(dk_pool_t *pool, const char *format, ...) DK_PRINTF(2, 3);

/* Reads all `length` bytes as one decimal number, or as inf or nan. */
bool dk_parse_number(const char *text, size_t length, double *value);

/* <ctype.h> and strcasecmp follow the host's locale; these know ASCII alone. */
static inline bool dk_is_digit(char c)
{
    return c >= '0' && c <= '9';
}
static inline bool dk_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
static inline bool dk_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}
static inline char dk_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}
bool dk_equal_ignoring_case(const char *a, const char *b);

/* Whether `word` is among `words`, whatever its letter case. */
bool dk_is_one_of(const char *word, const char *const *words, size_t count);

/* The one of `names` that `name` is most likely a slip for, or NULL. */
const char *dk_nearest_name(const char *name, const char *const *names, size_t count);

/* Splits at commas and blanks outside parentheses, so that corr(e, u) is one item. */
const char **dk_split_list(dk_pool_t *pool, const char *text, size_t *count);

#endif
