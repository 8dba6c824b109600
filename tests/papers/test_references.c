/* Each catalog model against reference/NAME.txt. A line there is one of:
 *   case NAME                   starts again from the catalog's calibration
 *   set PARAMETER VALUE
 *   steady VARIABLE VALUE
 *   irf SHOCK/VARIABLE ...      in periods 1, 2, 5 and 12
 *   variance VARIABLE ...       at horizons 1, 4, 40 and perhaps the limit
 *   percent VARIABLE/SHOCK ...  likewise; with level_ in front, these two are of the sum over time
 */
#include "papers/models.h"

#include "base/file.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FIGURES = 4
};

typedef struct line {
    const char *keyword, *path;
    double figures[MOST_FIGURES];
    size_t count;
} line_t;

/* A case, and its results once a line has asked for one. */
typedef struct answers {
    dsge_model_t *model;
    dsge_result_t *solved, *responses, *variances, *level_variances;
} answers_t;

static void forget(answers_t *answers)
{
    dsge_model_free(answers->model);
    dsge_result_free(answers->solved);
    dsge_result_free(answers->responses);
    dsge_result_free(answers->variances);
    dsge_result_free(answers->level_variances);
    *answers = (answers_t){0};
}

static void work_out(answers_t *answers)
{
    dsge_solution_t *solution = solution_of(answers->model);
    dsge_options_t *options = options_from("horizons=1 4 40 inf");
    assert_ok(dsge_solution_describe(&answers->solved, solution, test_log));
    assert_ok(dsge_irf(&answers->responses, solution, NULL, test_log));
    assert_ok(dsge_variance_decomposition(&answers->variances, solution, options, test_log));
    assert_ok(dsge_options_set_number(options, "cumulative", 1, test_log));
    assert_ok(dsge_variance_decomposition(&answers->level_variances, solution, options, test_log));
    dsge_options_free(options);
    dsge_solution_free(solution);
}

static line_t split_line(dk_pool_t *pool, const char *text)
{
    size_t count = 0;
    const char **words = dk_split_list(pool, text, &count);
    assert_in_range(count, 2, 2 + MOST_FIGURES);
    line_t line = {.keyword = words[0], .path = words[1], .count = count - 2};
    for (size_t i = 0; i < line.count; i++) {
        assert_true(dk_parse_number(words[i + 2], strlen(words[i + 2]), &line.figures[i]));
    }
    return line;
}

static void check_figures(const answers_t *answers, const line_t *line, double tolerance)
{
    static const char *const periods[] = {"1", "2", "5", "12"};
    static const char *const horizons[] = {"1", "4", "40", "inf"};
    const bool level = strncmp(line->keyword, "level_", strlen("level_")) == 0;
    const char *entry = line->keyword + (level ? strlen("level_") : 0);
    const dsge_result_t *result = level ? answers->level_variances : answers->variances;
    for (size_t i = 0; i < line->count; i++) {
        char path[128];
        if (strcmp(entry, "steady") == 0) {
            result = answers->solved;
            dk_format(path, sizeof path, "steady_state/%s", line->path);
        } else if (strcmp(entry, "irf") == 0) {
            result = answers->responses;
            dk_format(path, sizeof path, "irf/%s/%s", line->path, periods[i]);
        } else {
            dk_format(path, sizeof path, "%s/%s/%s", entry, line->path, horizons[i]);
        }
        const double scale = strcmp(entry, "variance") == 0 ? line->figures[i] : 1;
        if (!(fabs(value_at(result, path) - line->figures[i]) <= tolerance * scale)) {
            fail_msg("%s is %.13g, not %.13g", path, value_at(result, path), line->figures[i]);
        }
    }
}

static void check_model(const char *name, size_t cases, double tolerance)
{
    dk_pool_t pool = {0};
    dk_bytes_t file;
    const char *path = dk_pool_format(&pool, "%s/tests/papers/reference/%s.txt", SOURCE_ROOT, name);
    assert_ok(dk_file_read(&file, path, SIZE_MAX / 2, test_log));
    answers_t answers = {0};
    size_t checked = 0;
    for (const char *at = file.bytes; *at != '\0'; at += strcspn(at, "\n") + 1) {
        if (*at == '#') {
            continue;
        }
        const line_t line = split_line(&pool, dk_pool_text_n(&pool, at, strcspn(at, "\n")));
        if (strcmp(line.keyword, "case") == 0) {
            forget(&answers);
            answers.model = model_from(name);
        } else if (strcmp(line.keyword, "set") == 0) {
            assert_ok(
                dsge_model_set_parameter(answers.model, line.path, line.figures[0], test_log));
        } else {
            if (answers.solved == NULL) {
                work_out(&answers);
                checked++;
            }
            check_figures(&answers, &line, tolerance);
        }
    }
    assert_int_equal(checked, cases);
    forget(&answers);
    free(file.bytes);
    dk_pool_free(&pool);
}

TEST(ireland_2005)
{
    check_model("ireland_2005", 1, 1e-9);
}

TEST(ireland_2004)
{
    check_model("ireland_2004", 2, 1e-8);
    check_model("ireland_2004_simple", 1, 1e-8);
}

TEST(murakami_2024)
{
    check_model("nk_linear", 1, 1e-8);
    check_model("nk_calvo_taylor", 2, 1e-8);
    check_model("nk_calvo_money", 2, 1e-8);
    check_model("nk_rotemberg_taylor", 1, 1e-8);
    check_model("nk_rotemberg_money", 1, 1e-8);
}

TEST(cee_2001_in_each_row_of_table_1)
{
    check_model("cee_2001", 7, 1e-8);
}

TEST(smets_wouters_2007)
{
    check_model("smets_wouters_2007", 1, 1e-8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ireland_2005),       cmocka_unit_test(ireland_2004),
        cmocka_unit_test(murakami_2024),      cmocka_unit_test(cee_2001_in_each_row_of_table_1),
        cmocka_unit_test(smets_wouters_2007),
    };
    return RUN_TESTS(tests);
}
