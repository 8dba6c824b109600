#include "data/stamp.h"

#include <string.h>

#include "base/text.h"

enum {
    MOST_NUMBERS = 3,
    LONGEST_WORD = 9
};

/* The numbers and the one word of a date, without what separates them. */
typedef struct pieces {
    int numbers[MOST_NUMBERS];
    int digits[MOST_NUMBERS];
    int count;
    char word[LONGEST_WORD + 1];
    bool has_point;
} pieces_t;

static bool starts_time_of_day(const char *at)
{
    return (at[0] == ' ' || at[0] == 'T') && dk_is_digit(at[1]) &&
           (at[2] == ':' || (dk_is_digit(at[2]) && at[3] == ':'));
}

static bool split(const char *at, pieces_t *pieces)
{
    if (!dk_is_digit(*at) && !dk_is_letter(*at)) {
        return false;
    }
    while (*at != '\0' && !(pieces->count == MOST_NUMBERS && starts_time_of_day(at))) {
        if (dk_is_digit(*at)) {
            const int n = pieces->count++;
            for (; dk_is_digit(*at); at++) {
                if (n == MOST_NUMBERS || ++pieces->digits[n] > 4) {
                    return false;
                }
                pieces->numbers[n] = 10 * pieces->numbers[n] + (*at - '0');
            }
        } else if (dk_is_letter(*at)) {
            const bool is_second = pieces->word[0] != '\0';
            for (size_t n = 0; dk_is_letter(*at); at++) {
                if (is_second || n == LONGEST_WORD) {
                    return false;
                }
                pieces->word[n++] = dk_lower(*at);
            }
        } else if (strchr(" -/:.,_", *at) != NULL) {
            pieces->has_point |= strchr("., ", *at++) != NULL;
        } else {
            return false;
        }
    }
    return true;
}

static int month_named(const char *word)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    const size_t length = strlen(word);
    for (int i = 0; i < 12 && length >= 3; i++) {
        if (strncmp(word, months[i], length) == 0) {
            return i + 1;
        }
    }
    return 0;
}

/* The year is the one number of four digits, which stands first or last. */
static bool take_year(const pieces_t *pieces, dk_stamp_t *stamp)
{
    const int at = pieces->digits[0] == 4 ? 0 : pieces->count - 1;
    for (int i = 0; i < pieces->count; i++) {
        if (i == at ? pieces->digits[i] != 4 : pieces->digits[i] > 2) {
            return false;
        }
    }
    stamp->year = pieces->numbers[at];
    stamp->part = pieces->numbers[at == 0];
    stamp->other = pieces->count == MOST_NUMBERS ? pieces->numbers[1 + (at == 0)] : 0;
    return true;
}

static dk_stamp_form_t form_without_word(const pieces_t *pieces)
{
    if (pieces->count == 1) {
        return DK_STAMP_YEAR;
    }
    if (pieces->count == 2) {
        /* 1959.3 is a number. */
        return pieces->has_point ? DK_STAMP_NONE : DK_STAMP_PART;
    }
    return pieces->digits[0] == 4 ? DK_STAMP_MONTH : DK_STAMP_YEAR_LAST;
}

dk_stamp_t dk_stamp_parse(const char *text)
{
    pieces_t pieces = {0};
    dk_stamp_t stamp = {DK_STAMP_NONE, 0, 0, 0};
    if (!split(text, &pieces) || pieces.count == 0 || !take_year(&pieces, &stamp)) {
        return stamp;
    }
    const int letter = pieces.word[1] == '\0' ? pieces.word[0] : '?';
    if (letter == '\0') {
        stamp.form = form_without_word(&pieces);
    } else if (pieces.count == 2 && (letter == 'q' || letter == 'm')) {
        stamp.form = letter == 'q' ? DK_STAMP_QUARTER : DK_STAMP_MONTH;
    } else if (pieces.count == 1 && (letter == 'y' || letter == 'a') && dk_is_digit(text[0])) {
        stamp.form = DK_STAMP_YEAR;
    } else if (pieces.count <= 2 && month_named(pieces.word) != 0) {
        stamp = (dk_stamp_t){DK_STAMP_MONTH, stamp.year, month_named(pieces.word), stamp.part};
    }
    return stamp;
}

long dk_stamp_month(dk_stamp_t stamp, dk_stamp_reading_t reading)
{
    int month = stamp.form == DK_STAMP_YEAR ? 1 : stamp.part;
    int day = stamp.other;
    if (stamp.form == DK_STAMP_QUARTER ||
        (stamp.form == DK_STAMP_PART && reading.parts_are_quarters)) {
        month = 3 * stamp.part - 2;
    } else if (stamp.form == DK_STAMP_YEAR_LAST && reading.day_first) {
        month = stamp.other;
        day = stamp.part;
    }
    if (stamp.form == DK_STAMP_NONE || month < 1 || month > 12 || day > 31) {
        return -1;
    }
    return 12L * stamp.year + month - 1;
}

bool dk_is_date_name(const char *name)
{
    static const char *const names[] = {"date",       "dates",  "datum",
                                        "time",       "period", "year",
                                        "quarter",    "month",  "observation_date",
                                        "time_period"};
    return dk_is_one_of(name, names, DK_COUNT(names));
}
