#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/names.h"
#include "support/check.h"

TEST(numbers_must_fill_their_text)
{
    double value = 0;
    assert_true(dk_parse_number("1.5e3;", 5, &value));
    assert_close(value, 1500, 0);
    const char *const refused[] = {"", " 1", "1 ", "1,5", "0x10", "nan(1)", "1e"};
    for (size_t i = 0; i < DK_COUNT(refused); i++) {
        assert_false(dk_parse_number(refused[i], strlen(refused[i]), &value));
    }
}

TEST(the_nearest_name_is_a_plausible_slip)
{
    const char *const names[] = {"alpha", "beta", "rho_pi", "y"};
    assert_string_equal(dk_nearest_name("alhpa", names, 4), "alpha");
    assert_string_equal(dk_nearest_name("rhopi", names, 4), "rho_pi");
    assert_string_equal(dk_nearest_name("Y", names, 4), "y");
    assert_null(dk_nearest_name("k", names, 4));
    assert_null(dk_nearest_name("sigma", names, 4));
}

TEST(lists_split_outside_parentheses)
{
    dk_pool_t pool = {0};
    size_t count = 0;
    const char **items = dk_split_list(&pool, " y,pi  corr(e, u),", &count);
    assert_int_equal(count, 3);
    assert_string_equal(items[1], "pi");
    assert_string_equal(items[2], "corr(e, u)");
    dk_pool_free(&pool);
}

static void assert_decodes(const char *bytes, size_t length, const char *wanted)
{
    dk_bytes_t text;
    assert_ok(dk_decode_text(&text, bytes, length, test_log));
    assert_string_equal(text.bytes, wanted);
    free(text.bytes);
}

TEST(every_encoding_becomes_utf8)
{
    assert_decodes("\xEF\xBB\xBFy\xC3\xA9", 6, "y\xC3\xA9");
    assert_decodes("y\xE9\x80", 3, "y\xC3\xA9\xE2\x82\xAC");
    assert_decodes("\xFF\xFEy\0\xE9\0", 6, "y\xC3\xA9");
    assert_decodes("\0y\0z", 4, "yz");
    assert_decodes("\xFE\xFF\xD8\x35\xDF\x0B", 6, "\xF0\x9D\x9C\x8B");
}

TEST(names_keep_their_order_as_the_set_grows)
{
    dk_names_t names = {0};
    char name[16];
    for (size_t i = 0; i < 2000; i++) {
        assert_int_equal(dk_names_add(&names, name, dk_format(name, sizeof name, "x%zu", i % 1000)),
                         i % 1000);
    }
    assert_int_equal(dk_names_find(&names, "x12345", 3), 12);
    size_t index = 0;
    assert_fails(dk_names_require(&names, "X999", "variable", &index, test_log),
                 DSGE_ERROR_ARGUMENT, "unknown variable 'X999'; did you mean 'x999'?");
    dk_names_free(&names);
}

TEST(a_missing_file_is_named)
{
    dk_bytes_t bytes;
    assert_fails(dk_file_read(&bytes, "no/such.mod", 1 << 20, test_log), DSGE_ERROR_FILE,
                 "cannot open 'no/such.mod'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_must_fill_their_text),
        cmocka_unit_test(the_nearest_name_is_a_plausible_slip),
        cmocka_unit_test(lists_split_outside_parentheses),
        cmocka_unit_test(every_encoding_becomes_utf8),
        cmocka_unit_test(names_keep_their_order_as_the_set_grows),
        cmocka_unit_test(a_missing_file_is_named),
    };
    return RUN_TESTS(tests);
}
