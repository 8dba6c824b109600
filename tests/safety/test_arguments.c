/* Every public function, with each argument spoiled in turn. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "safety/calls.h"
#include "support/allocations.h"

/* tests/project checks that the version script lists exactly the functions of the headers. */
TEST(no_function_is_left_out)
{
    dk_bytes_t script;
    size_t functions = 0;
    assert_ok(dk_file_read(&script, SOURCE_ROOT "/lib/dsgekit.map", 1 << 20, test_log));
    script.bytes[script.length] = '\0';
    for (char *name = script.bytes; (name = strstr(name, "\n    dsge_")) != NULL; functions++) {
        name += strlen("\n    ");
        name[strcspn(name, ";")] = '\0';
        size_t call = 0;
        while (call < call_count() && strcmp(call_name(call), name) != 0) {
            call++;
        }
        if (call == call_count()) {
            fail_msg("%s needs a line in tests/safety/calls.def", name);
        }
        name += strlen(name) + 1;
    }
    assert_true(functions > 100);
    free(script.bytes);
}

static const char *fault_in(const outcome_t *outcome)
{
    if (outcome->status == DSGE_OK) {
        return outcome->demand == ANY_STATUS ? NULL : "was not refused";
    }
    if (outcome->spoiled == NULL) {
        return "failed";
    }
    if (outcome->demand == AN_ARGUMENT_ERROR && outcome->status != DSGE_ERROR_ARGUMENT) {
        return "gave another status than DSGE_ERROR_ARGUMENT";
    }
    if (outcome->left_out_unset) {
        return "did not set *out to NULL";
    }
    return outcome->has_log && dsge_log_error(test_log)[0] == '\0' ? "left no message" : NULL;
}

/* False past the last way to spoil the call. */
static bool try_spoiled(size_t call, const world_t *world, size_t spoil, size_t *faults)
{
    dsge_log_clear(test_log);
    const long live = allocations_live();
    const outcome_t outcome = make_call(call, world, spoil, test_log);
    const char *fault = fault_in(&outcome);
    dsge_result_free(outcome.result);
    if (outcome.status != DSGE_OK) {
        const outcome_t unlogged = make_call(call, world, spoil, NULL);
        fault = unlogged.status == outcome.status ? fault : "gave another status without a log";
        dsge_result_free(unlogged.result);
    }
    if (fault != NULL) {
        print_error("%s, spoiled in way %zu (%s), %s: %s\n", call_name(call), spoil,
                    outcome.spoiled == NULL ? "not at all" : outcome.spoiled, fault,
                    dsge_log_error(test_log));
        ++*faults;
    }
    dsge_log_clear(test_log);
    assert_int_equal(allocations_live(), live);
    return spoil == 0 || outcome.spoiled != NULL;
}

TEST(a_bad_argument_gives_a_status_and_a_message)
{
    world_t world = {0};
    dsge_options_t *options = brief_options("");
    assert_ok(world_create(&world, options, test_log));
    size_t faults = 0;
    size_t tried = 0;
    for (size_t call = 0; call < call_count(); call++) {
        for (size_t spoil = 0; try_spoiled(call, &world, spoil, &faults); spoil++) {
            tried++;
        }
    }
    assert_int_equal(faults, 0);
    assert_true(tried > 1000);
    world_free(&world);
    dsge_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_function_is_left_out),
        cmocka_unit_test(a_bad_argument_gives_a_status_and_a_message),
    };
    return RUN_TESTS(tests);
}
