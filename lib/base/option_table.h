/* Every option that the library knows. */
#ifndef DK_BASE_OPTION_TABLE_H
#define DK_BASE_OPTION_TABLE_H

#include "base/log.h"

typedef enum dk_option_kind {
    DK_OPTION_FLAG,
    DK_OPTION_INTEGER,
    DK_OPTION_NUMBER,
    DK_OPTION_NUMBERS,
    DK_OPTION_TEXT,
    DK_OPTION_NAMES
} dk_option_kind_t;

/* A name may stand under several topics, always with the same kind and range. */
typedef struct dk_option_row {
    const char *topic, *name;
    dk_option_kind_t kind;
    double lowest, highest;
    const char *help;
} dk_option_row_t;

const dk_option_row_t *dk_option_rows(size_t *count);

/* The first row with that name. */
dsge_status_t dk_option_row(const dk_option_row_t **row, const char *name, dsge_log_t *log);

#endif
