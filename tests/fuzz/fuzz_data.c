/* The data reader: it fails with a message, or gives a table that can be used. */
#include "fuzz/target.h"

#include <dsgekit/data.h>
#include <math.h>
#include <string.h>

#include "base/file.h"

/* Decoding changes nothing but valid UTF-8's byte order mark. */
static void insist_on_utf8(const char *text)
{
    dk_bytes_t decoded;
    const size_t marked = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    INSIST(dk_decode_text(&decoded, text, strlen(text), NULL) == DSGE_OK);
    INSIST(strcmp(decoded.bytes, text + marked) == 0);
    free(decoded.bytes);
}

static void use_column(const dsge_data_t *data, const char *name, dsge_log_t *log)
{
    const size_t rows = dsge_data_rows(data);
    double *values = malloc(rows * sizeof *values + 1);
    INSIST(values != NULL && name != NULL && name[0] != '\0');
    insist_on_utf8(name);
    dsge_log_clear(log);
    if (dsge_data_get(data, name, values, rows, log) != DSGE_OK) {
        INSIST(dsge_log_error(log)[0] != '\0');
        insist_on_utf8(dsge_log_error(log));
        free(values);
        return;
    }
    for (size_t row = 0; row < rows; row++) {
        INSIST(!isinf(values[row]));
    }
    /* The dates that the table gives are ones that it takes. */
    dsge_data_t *again = NULL;
    INSIST(dsge_data_create(&again, values, rows, &name, 1, dsge_data_date(data, 0), log) ==
           DSGE_OK);
    const char *last = dsge_data_date(data, rows - 1);
    INSIST(last == NULL || strcmp(last, dsge_data_date(again, rows - 1)) == 0);
    dsge_data_free(again);
    free(values);
}

static void read_table(const uint8_t *bytes, size_t length, const dsge_options_t *options,
                       dsge_log_t *log)
{
    dsge_data_t *data = NULL;
    if (dsge_data_parse(&data, (const char *)bytes, length, "fuzz.csv", options, log) != DSGE_OK) {
        INSIST(data == NULL && strstr(dsge_log_error(log), "fuzz.csv") != NULL);
        insist_on_utf8(dsge_log_error(log));
    }
    for (size_t i = 0; i < dsge_log_warning_count(log); i++) {
        insist_on_utf8(dsge_log_warning(log, i));
    }
    for (size_t column = 0; column < dsge_data_columns(data); column++) {
        use_column(data, dsge_data_name(data, column), log);
    }
    dsge_data_free(data);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    static const char *const frequencies[] = {"annual", "quarterly", "monthly"};
    dsge_log_t *log = NULL;
    dsge_options_t *options = NULL;
    INSIST(dsge_log_create(&log) == DSGE_OK && dsge_options_create(&options, log) == DSGE_OK);
    read_table(bytes, length, options, log);
    INSIST(dsge_options_set_text(options, "decimal", length % 2 ? "," : ".", log) == DSGE_OK);
    INSIST(dsge_options_set_text(options, "date_order", length % 4 < 2 ? "dmy" : "mdy", log) ==
           DSGE_OK);
    INSIST(dsge_options_set_text(options, "frequency", frequencies[length % 3], log) == DSGE_OK);
    read_table(bytes, length, options, log);
    dsge_options_free(options);
    dsge_log_free(log);
    return 0;
}
