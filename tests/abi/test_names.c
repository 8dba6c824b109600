/* Statuses, options, catalog models and result entries are interface too. Each line of names.txt
 * must still be true; more may be. With --list, prints all that are. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "safety/calls.h"

enum {
    LINE = 512,
    PAST_THE_STATUSES = 200
};

static void list_entries(FILE *out, const char *path, const dsge_result_t *result)
{
    for (size_t i = 0; i < dsge_result_count(result); i++) {
        const char *name = dsge_result_name(result, i);
        char line[LINE];
        size_t length = dk_format(line, LINE, "%s/%s", path, name);
        if (dsge_result_kind(result, name) == DSGE_ENTRY_GROUP) {
            list_entries(out, line, dsge_result_group(result, name));
            continue;
        }
        for (size_t axis = 0; axis < dsge_result_rank(result, name) && length < LINE; axis++) {
            length += dk_format(line + length, LINE - length,
                                dsge_result_axis_is_keyed(result, name, axis) ? " {%s}" : " [%s]",
                                dsge_result_axis_name(result, name, axis));
        }
        (void)fprintf(out, "entry %s%s\n", line, dsge_result_text(result, name) ? " text" : "");
    }
}

static void list_results(FILE *out)
{
    world_t world = {0};
    dsge_options_t *options = brief_options("");
    assert_ok(world_create(&world, options, test_log));
    for (size_t call = 0; call < call_count(); call++) {
        const outcome_t outcome = make_call(call, &world, 0, test_log);
        assert_ok(outcome.status);
        /* These two name their groups after options and paths. */
        if (strcmp(call_name(call), "dsge_options_describe") != 0 &&
            strcmp(call_name(call), "dsge_run_files") != 0) {
            list_entries(out, call_name(call), outcome.result);
        }
        dsge_result_free(outcome.result);
    }
    world_free(&world);
    dsge_options_free(options);
}

static void list_options(FILE *out)
{
    dsge_result_t *topics = NULL;
    assert_ok(dsge_options_describe(&topics, test_log));
    for (size_t i = 0; i < dsge_result_count(topics); i++) {
        const dsge_result_t *topic = dsge_result_group(topics, dsge_result_name(topics, i));
        for (size_t k = 0; k < dsge_result_count(topic); k++) {
            const char *name = dsge_result_name(topic, k);
            (void)fprintf(out, "option %s/%s %s\n", dsge_result_name(topics, i), name,
                          dsge_result_text(dsge_result_group(topic, name), "kind"));
        }
    }
    dsge_result_free(topics);
}

static void list_names(FILE *out)
{
    for (int status = 0; status < PAST_THE_STATUSES; status++) {
        const char *name = dsge_status_name(status);
        if (strcmp(name, dsge_status_name((dsge_status_t)PAST_THE_STATUSES)) != 0) {
            (void)fprintf(out, "status %d %s\n", status, name);
        }
    }
    for (size_t i = 0; i < dsge_catalog_count(); i++) {
        (void)fprintf(out, "model %s\n", dsge_catalog_name(i));
    }
    list_options(out);
    list_results(out);
}

TEST(no_released_name_is_gone)
{
    char *current = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&current, &length);
    assert_true(stream != NULL && fputs("\n", stream) >= 0);
    list_names(stream);
    assert_int_equal(fclose(stream), 0);

    FILE *released = fopen(SOURCE_ROOT "/tests/abi/names.txt", "r");
    assert_non_null(released);
    size_t kept = 0;
    for (char line[LINE] = "\n"; fgets(line + 1, LINE - 1, released) != NULL; kept++) {
        if (strstr(current, line) == NULL) {
            fail_msg("this was released, and is gone:%s", line);
        }
    }
    assert_true(fclose(released) == 0 && kept > 100);
    free(current);
}

int main(int count, char **words)
{
    if (count == 2 && strcmp(words[1], "--list") == 0) {
        list_names(stdout);
        return 0;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_released_name_is_gone)};
    return RUN_TESTS(tests);
}
