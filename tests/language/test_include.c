/* What a model file reads or notices beside itself. Each test runs in an empty folder. */
#include "language/files.h"

#include "support/allocations.h"
#include <sys/stat.h>
#include <unistd.h>

static void make_folder(const char *path)
{
    assert_int_equal(mkdir(path, 0700), 0);
}

/* With the text as model/main.mod. */
static dsge_status_t load(dsge_model_t **model, const char *text, const char *settings)
{
    (void)mkdir("model", 0700);
    write_file("model/main.mod", text);
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dsge_model_load(model, "model/main.mod", options, test_log);
    dsge_options_free(options);
    return status;
}

static dsge_status_t status_in_folder(const char *text, const char *settings)
{
    dsge_model_t *model = NULL;
    const dsge_status_t status = load(&model, text, settings);
    dsge_model_free(model);
    return status;
}

TEST(files_are_found_beside_the_model_on_the_path_and_beside_the_includer)
{
    make_folder("model");
    make_folder("model/parts");
    make_folder("model/more");
    make_folder("library");
    write_file("model/parts/one.inc", "@#include \"two.inc\"\nb = b + @{k}; // no line end");
    write_file("model/parts/two.inc", "b = 10*b;");
    write_file("model/more/three.inc", "b = b + 0.5;\r\n");
    write_file("library/four.inc", "@#define last = 2");
    dsge_model_t *model = NULL;
    assert_ok(
        load(&model,
             BASE "@#include \"four.inc\"\n@#for k in 1:last\n@#include \"parts\\one\" + \".inc\"\n"
                  "@#endfor\n@#includepath \"more\"\n@#include \"three.inc\"\n",
             "include_path=nowhere\nlibrary"));
    assert_parameter(dsge_model_text(model), "b", 212.5);
    dsge_model_free(model);
}

TEST(an_error_names_the_chain_of_files)
{
    make_folder("model");
    write_file("model/one.inc", "\n\n@#include \"two.inc\"");
    write_file("model/two.inc", "a = 1 +;");
    assert_int_equal(status_in_folder(BASE "@#include \"one.inc\"", ""), DSGE_ERROR_SYNTAX);
    assert_string_equal(dsge_log_error(test_log),
                        "model/two.inc:1:8: expected a number, a name or '(' but found ';'\n"
                        "    a = 1 +;\n"
                        "           ^\n"
                        "  included from model/one.inc:3:1\n"
                        "  included from model/main.mod:4:1");
    assert_fails(status_in_folder("@#include \"none.inc\"", ""), DSGE_ERROR_FILE,
                 "model/main.mod:1:1: cannot find the file 'none.inc'");
}

TEST(the_host_can_forbid_inclusion)
{
    write_file("part.inc", "");
    assert_ok(
        status_in_folder(BASE "@#if 0\n@#include \"../part.inc\"\n@#endif", "forbid_include=1"));
    assert_fails(status_in_folder(BASE "@#include \"../part.inc\"", "forbid_include=1"),
                 DSGE_ERROR_FILE, "4:1: @#include is not allowed");
}

TEST(the_host_can_confine_inclusion)
{
    make_folder("model");
    make_folder("model_private");
    write_file("model/inside.inc", "");
    write_file("model_private/secret.inc", "");
    assert_int_equal(symlink("../model_private/secret.inc", "model/link.inc"), 0);
    assert_int_equal(symlink("../model_private", "model/door"), 0);
    assert_int_equal(symlink("model", "alias"), 0);
    static const char *const escapes[] = {
        BASE "@#include \"../model_private/secret.inc\"", BASE "@#include \"link.inc\"",
        BASE "@#include \"door/secret.inc\"",
        BASE "@#includepath \"../model_private\"\n@#include \"secret.inc\""};
    for (size_t i = 0; i < sizeof escapes / sizeof *escapes; i++) {
        assert_ok(status_in_folder(escapes[i], ""));
        assert_fails(status_in_folder(escapes[i], "include_root=model"), DSGE_ERROR_FILE,
                     "within the include_root model");
    }
    assert_ok(status_in_folder(BASE "@#include \"../model/inside.inc\"", "include_root=alias/"));
    assert_fails(status_in_folder(BASE "@#include \"inside.inc\"", "include_root=none"),
                 DSGE_ERROR_FILE, "include_root 'none'");
}

TEST(a_pipe_is_not_waited_for)
{
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_fails(status_in_folder("@#include \"../pipe\"", ""), DSGE_ERROR_FILE, "cannot find");
}

TEST(inclusion_has_limits)
{
    write_file("empty.inc", "");
    assert_fails(status_in_folder("@#include \"main.mod\"", ""), DSGE_ERROR_LIMIT,
                 "does one include itself?");
    assert_fails(status_in_folder("@#for k in 1:20000\n@#include \"../empty.inc\"\n@#endfor", ""),
                 DSGE_ERROR_LIMIT, "10000 inclusions");
}

TEST(a_steady_state_file_draws_a_warning)
{
    make_folder("model");
    write_file("model/main_steadystate.m", "");
    assert_ok(status_in_folder(BASE, ""));
    assert_warned("model/main_steadystate.m: Dynare would run this MATLAB file");
}

TEST(a_data_file_is_found_without_its_extension)
{
    make_folder("model");
    write_file("model/us.csv", "");
    dsge_model_t *model = NULL;
    assert_ok(load(&model, BASE "estimation(datafile=us);", ""));
    assert_string_equal(dsge_options_get(dsge_model_file_options(model), "datafile"),
                        "model/us.csv");
    dsge_model_free(model);
}

static dsge_status_t load_main(void *unused)
{
    (void)unused;
    dsge_model_t *model = NULL;
    const dsge_status_t status = dsge_model_load(&model, "main.mod", NULL, NULL);
    dsge_model_free(model);
    return status;
}

TEST(each_allocation_may_fail)
{
    write_file("base.inc", BASE);
    write_file("main.mod", "@#includepath \".\"\n@#include \"base.inc\"");
    assert_true(fail_each_allocation(load_main, NULL) > 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_IN_FOLDER(files_are_found_beside_the_model_on_the_path_and_beside_the_includer),
        TEST_IN_FOLDER(an_error_names_the_chain_of_files),
        TEST_IN_FOLDER(the_host_can_forbid_inclusion),
        TEST_IN_FOLDER(the_host_can_confine_inclusion),
        TEST_IN_FOLDER(a_pipe_is_not_waited_for),
        TEST_IN_FOLDER(inclusion_has_limits),
        TEST_IN_FOLDER(a_steady_state_file_draws_a_warning),
        TEST_IN_FOLDER(a_data_file_is_found_without_its_extension),
        TEST_IN_FOLDER(each_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
