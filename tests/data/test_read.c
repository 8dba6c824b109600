#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/options.h"
#include "data/data.h"
#include "support/allocations.h"
#include "support/handles.h"

static dsge_status_t parse(dsge_data_t **data, const char *text, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status =
        dsge_data_parse(data, text, strlen(text), "t.csv", options, test_log);
    dsge_options_free(options);
    return status;
}

/* Column y has the three values `wanted`, from the date `first`, or undated if that is NULL. */
static void assert_reads(const char *text, const char *settings, const char *first,
                         const double *wanted)
{
    dsge_data_t *data = NULL;
    double got[3];
    if (parse(&data, text, settings) != DSGE_OK ||
        dsge_data_get(data, "y", got, 3, test_log) != DSGE_OK) {
        fail_msg("%s\n%s", text, dsge_log_error(test_log));
    }
    assert_all_close(got, wanted, 3, 0);
    assert_string_equal(dsge_data_date(data, 0) == NULL ? "none" : dsge_data_date(data, 0),
                        first == NULL ? "none" : first);
    dsge_data_free(data);
}

static void assert_refused(const char *text, const char *part)
{
    dsge_data_t *data = NULL;
    const double *column = NULL;
    dsge_status_t status = parse(&data, text, "");
    if (status == DSGE_OK) {
        status = dk_data_column(data, "y", &column, test_log);
    }
    dsge_data_free(data);
    assert_fails(status, DSGE_ERROR_DATA, part);
}

static const double series[] = {1234.5, -0.25, 3};

TEST(the_same_series_however_they_were_saved)
{
    const char *const texts[] = {
        "date,y,x\n1959Q3,1234.5,1\n1959Q4,-0.25,2\n1960Q1,3,3\n",
        "date;y;x\r\n1959Q3;1234,5;1\r\n1959Q4;-0,25;2\r\n1960Q1;3;3",
        "date\ty\tx\r1959Q3\t1.234,5\t\r1959Q4\t-,25\t2\r1960Q1\t3\t3\r",
        "  date   y  x\n1959Q3 1234,5 1\n1959Q4  \t-0,25 2\n1960Q1 3 3 \n",
        "\"date\",\"y\",\"a "
        "\"\"b\"\",\nc\"\n\"1959Q3\",\"1,234.5\",1\n1959Q4,\"-2.5e-1\",2\n1960Q1,+3,3\n",
        "date;y\n1959Q3;1\xC2\xA0"
        "234,5\n1959Q4;\xE2\x88\x92"
        "0,25\n1960Q1;3\n",
        "\xEF\xBB\xBF"
        "date,y\n1959Q3,1234.5\n1959Q4,-0.25\n1960Q1,3\n",
        "Donn\xE9"
        "es, r\xE9vis\xE9"
        "es\nRows,3\n\nx, Y ,note,DATE\n1,1234.5,a "
        "b,1959Q3\n,,,\n\n2,-0.25,,1959Q4\n3,3,c,1960Q1\n,,,\n",
        "US data for three quarters\ndate y\nQ3 1959 1234.5\nQ4 1959 -0.25\nQ1 1960 3\n",
        "sep=;\n;Output;\ndate;y;x;\n1959Q3;1234.5;1;\n1959Q4;-0.25;2;\n1960Q1;3;3;\n",
        ",y\n1959Q3,1234.5\n1959Q4,-0.25\n1960Q1,3\nSource: the authors\n",
        "\"y\" \"x\"\n\"1959Q3\" 1234.5 1\n\"1959Q4\" -0.25 2\n\"1960Q1\" 3 3\n",
        "date,y\n1960Q1,3\n1959Q4,-0.25\n1959Q3,1234.5\n",
        "date,\ty,\tx\n1959Q3,\t1234.5,\t1\n1959Q4,\t-0.25,\t2\n1960Q1,\t3,\t3\n",
        ",date,y\n1500,1960Q1,3\n1501,1959Q4,-0.25\n1502,1959Q3,1234.5\n",
        "year,quarter,y\n1959,3,1234.5\n1959,4,-0.25\n1960,1,3\n",
    };
    for (size_t i = 0; i < DK_COUNT(texts); i++) {
        assert_reads(texts[i], "", "1959Q3", series);
    }
}

TEST(every_form_of_date)
{
    const char *const forms[][4] = {
        {"1959-Q3", "1959-Q4", "1960-Q1", "1959Q3"},
        {"1959:3", "1959:4", "1960:1", "1959Q3"},
        {"Q3 1959", "Q4 1959", "Q1 1960", "1959Q3"},
        {"1959q3", "1959q4", "1960q1", "1959Q3"},
        {"1959-07-01", "1959-10-01", "1960-01-01", "1959Q3"},
        {"1959-09-30 00:00:00", "1959-12-31 00:00:00", "1960-03-31 00:00:00", "1959Q3"},
        {"7/1/1959", "10/1/1959", "1/1/1960", "1959Q3"},
        {"01.07.1959", "01.10.1959", "01.01.1960", "1959Q3"},
        {"30/09/1959", "31/12/1959", "31/03/1960", "1959Q3"},
        {"1959.5", "1959.75", "1960", "1959Q3"},
        {"1959M11", "1959M12", "1960M01", "1959M11"},
        {"1959:11", "1959:12", "1960:1", "1959M11"},
        {"1959-01", "1959-02", "1959-03", "1959M1"},
        {"Nov 1959", "Dec 1959", "Jan 1960", "1959M11"},
        {"11/1/1959", "12/1/1959", "1/1/1960", "1959M11"},
        {"1959", "1960", "1961", "1959"},
        {"1959-01", "1960-01", "1961-01", "1959"},
        {"1959-12-31", "1960-12-31", "1961-12-31", "1959"},
        {"7/1/1959", "7/1/1960", "7/1/1961", "1959"},
    };
    for (size_t i = 0; i < DK_COUNT(forms); i++) {
        char text[256];
        const char *const *dates = forms[i];
        dk_format(text, sizeof text, "date,y\n%s,1234.5\n%s,-0.25\n%s,3\n", dates[0], dates[1],
                  dates[2]);
        assert_reads(text, "", dates[3], series);
        dk_format(text, sizeof text, "y,date\n3,%s\n-0.25,%s\n1234.5,%s\n", dates[2], dates[1],
                  dates[0]);
        assert_reads(text, "", dates[3], series);
    }
}

TEST(every_way_to_be_missing)
{
    const char *const words[] = {"", "NA", "NaN", "#N/A", ".", "n/a", "\"\""};
    for (size_t i = 0; i < DK_COUNT(words); i++) {
        char text[64];
        dk_format(text, sizeof text, "y,x\n%s,1\n2,1\n%s,1\n", words[i], words[i]);
        assert_reads(text, "", NULL, (double[]){NAN, 2, NAN});
    }
    assert_reads("y,x\nNA,NA\n2,1\nNA,NA\n", "", NULL, (double[]){NAN, 2, NAN});
    assert_int_equal(dsge_log_warning_count(test_log), 0);
}

TEST(an_empty_row_without_dates_is_a_period_and_draws_a_warning)
{
    assert_reads("y,x\n1,1\n,\n\n3,1\n,\n", "", NULL, (double[]){1, NAN, 3});
    assert_warned("row 3 is empty and there are no dates");
    assert_reads("y\n1,5\n\n3\n\n", "", NULL, (double[]){1.5, NAN, 3});
}

TEST(dates_that_are_not_understood_draw_a_warning)
{
    const char *const texts[] = {"date,y\n19610701,3\n19610401,2\n19610101,1\n",
                                 "obs,y\n1962,3\n1961,2\n1960,1\n",
                                 ",y\n1-Jul-61,3\n1-Apr-61,2\n1-Jan-61,1\n"};
    assert_reads("x,y\n1962,3\n1950,2\n1960,1\n", "", NULL, (double[]){3, 2, 1});
    assert_int_equal(dsge_log_warning_count(test_log), 0);
    for (size_t i = 0; i < DK_COUNT(texts); i++) {
        dsge_log_clear(test_log);
        assert_reads(texts[i], "", NULL, (double[]){3, 2, 1});
        assert_warned("taken as undated, oldest first");
    }
}

TEST(faults_name_the_row_the_column_and_the_cause)
{
    assert_refused("date,y\n1959Q3,1\n1959Q4,about 2\n",
                   "t.csv: row 3, column 2 (y): 'about 2' is text");
    assert_refused("date,y\n1959Q3,#DIV/0!\n1959Q4,2\n", "row 2, column 2 (y): '#DIV/0!' is text");
    assert_refused("y\n1\nInf\n", "row 3, column 1 (y): 'Inf' is not a finite number");
    assert_refused("date,y\n1959Q3,1\n1959Q3,2\n1959Q4,2\n",
                   "row 3, column 1 (date): the date 1959Q3 repeats");
    assert_refused("date,y\n1959Q3,1\n1959Q4,2\n1960Q2,2\n",
                   "row 4, column 1 (date): the date 1960Q2 skips a period; 1960Q1 was due");
    assert_refused("date,y\n1/1/1959,1\n4/1/1959,2\n10/1/1959,2\n", "1959Q3 was due");
    assert_refused("date,y\n1959Q3,1\n1959Q4,2\n1959Q5,2\n",
                   "row 4, column 1 (date): '1959Q5' is not a date");
    assert_refused("x,y\n1,2\n3\n4,5\n", "row 3 has 1 cells, but the header in row 1 has 2");
    assert_refused("date,y\n1959Q3,1,234.5\n1959Q4,1,235.5\n", "row 2 has 3 cells");
    assert_refused("x,y\n1,2\n3,4\nTotal,6\n", "row 4, column 1 (x): 'Total' marks a summary row");
    assert_refused("x,y\n1,\"2\n3,4\n", "row 2: a quotation mark is never closed");
    assert_refused("x,yy\n1,2\n", "there is no column 'y' among x, yy");
    assert_refused("y,y\n1,2\n", "ambiguous");
    assert_refused("1,2\n3,4\n", "no row of numbers below a header");
    assert_refused("", "the file is empty");
}

TEST(what_is_ambiguous_is_refused_until_an_option_settles_it)
{
    const char *thousands = "x;y\n1;1,234\n2;2,500\n3;3\n";
    assert_refused(thousands,
                   "row 2, column 2 (y): '1,234' may have a decimal mark or a thousands separator");
    assert_reads(thousands, "decimal=,", NULL, (double[]){1.234, 2.5, 3});
    assert_reads(thousands, "decimal=.", NULL, (double[]){1234, 2500, 3});
    assert_reads("x;y\n1,5;1.234\n2,5;2.500\n3,5;3\n", "", NULL, (double[]){1234, 2500, 3});
    assert_refused("x\ty\n1\t1.234\n2\t2,5\n3\t3.456\n", "may have a decimal mark");
    assert_refused("x;y\n1.5;1.5\n2;2,5\n", "row 3, column 2 (y): '2,5' has another decimal mark");
    assert_refused("date,y\n7/1/1959,1\n", "set the option frequency");

    dsge_data_t *data = NULL;
    assert_fails(parse(&data, "date,y\n7/1/1959,1\n", "frequency=quarterly"), DSGE_ERROR_DATA,
                 "set the option date_order");
    assert_ok(parse(&data, "date,y\n7/1/1959,1\n", "frequency=quarterly; date_order=dmy"));
    assert_string_equal(dsge_data_date(data, 0), "1959Q1");
    dsge_data_free(data);
}

TEST(a_long_header_with_a_byte_order_mark_in_utf16)
{
    enum {
        FILLER = 10000
    };
    char *text = calloc(FILLER + 100, 1);
    char *wide = calloc(FILLER + 100, 2);
    memset(text, 'x', FILLER);
    dk_format(text + FILLER, 100, ",y,date\r\n1,,1959Q3\r\n2,5,1959Q4\r\n");
    wide[0] = '\xFF';
    wide[1] = '\xFE';
    for (size_t i = 0; text[i] != '\0'; i++) {
        wide[2 + 2 * i] = text[i];
    }
    dsge_data_t *data = NULL;
    double got[2];
    assert_ok(dsge_data_parse(&data, wide, 2 + 2 * strlen(text), NULL, NULL, test_log));
    assert_ok(dsge_data_get(data, "y", got, 2, test_log));
    assert_all_close(got, ((double[]){NAN, 5}), 2, 0);
    dsge_data_free(data);
    free(text);
    free(wide);
}

TEST(a_header_may_name_a_correlation_without_quotes)
{
    dsge_data_t *data = data_from("rho,corr(e,u),stderr(e)\n0.5,0.25,2\n");
    assert_string_equal(dsge_data_name(data, 1), "corr(e,u)");
    assert_int_equal(dsge_data_columns(data), 3);
    dsge_data_free(data);
}

static dsge_status_t window(const dsge_data_t *data, const char *settings, size_t *first,
                            size_t *count)
{
    dsge_options_t *options = options_from(settings);
    const dsge_status_t status = dk_data_window(data, options, first, count, test_log);
    dsge_options_free(options);
    return status;
}

TEST(a_window_is_chosen_by_number_or_date)
{
    dsge_data_t *data = data_from(EXAMPLE_FILE("us_quarterly.csv"));
    const char *const settings[] = {"first_obs=3", "first_obs=1959Q3", "first_obs=1959:3",
                                    "first_obs=7/1/1959"};
    size_t first = 0;
    size_t count = 0;
    for (size_t i = 0; i < DK_COUNT(settings); i++) {
        assert_ok(window(data, settings[i], &first, &count));
        assert_int_equal(first, 2);
        assert_int_equal(count, 252);
    }
    assert_fails(window(data, "first_obs=1958Q4", &first, &count), DSGE_ERROR_DATA,
                 "254 rows run from 1959Q1 to 2022Q2");
    assert_fails(window(data, "first_obs=250; nobs=6", &first, &count), DSGE_ERROR_DATA,
                 "nobs is 6, but there are 5 rows");
    assert_fails(window(data, "first_obs=1959-04", &first, &count), DSGE_ERROR_OPTION,
                 "such as 1959Q1");
    assert_fails(window(data, "first_obs=soon", &first, &count), DSGE_ERROR_OPTION,
                 "such as 1959Q1");
    dsge_data_free(data);
}

TEST(a_table_from_memory)
{
    const char *const names[] = {"y", "x"};
    const double values[] = {1, NAN, 3, INFINITY};
    dsge_data_t *data = NULL;
    dsge_data_t *copy = NULL;
    double got[2];
    assert_fails(dsge_data_create(&data, values, 3, names, 2, NULL, test_log), DSGE_ERROR_ARGUMENT,
                 "3 values");
    assert_fails(dsge_data_create(&data, values, 4, names, 2, "1959-07-01", test_log),
                 DSGE_ERROR_ARGUMENT, "shows the frequency");
    assert_ok(dsge_data_create(&data, values, 4, names, 2, "1959M12", test_log));
    assert_ok(dsge_data_clone(&copy, data, test_log));
    dsge_data_free(data);
    assert_string_equal(dsge_data_date(copy, 1), "1960M1");
    assert_ok(dsge_data_get(copy, "Y", got, 2, test_log));
    assert_all_close(got, values, 2, 0);
    assert_fails(dsge_data_get(copy, "x", got, 2, test_log), DSGE_ERROR_DATA,
                 "row 2, column 2 (x): the value is infinite");
    dsge_data_free(copy);
}

static dsge_status_t read_and_clone(void *text)
{
    dsge_data_t *data = NULL;
    dsge_data_t *copy = NULL;
    dsge_status_t status = dsge_data_parse(&data, text, strlen(text), NULL, NULL, test_log);
    if (status == DSGE_OK) {
        status = dsge_data_clone(&copy, data, test_log);
    }
    dsge_data_free(data);
    dsge_data_free(copy);
    return status;
}

TEST(any_allocation_may_fail)
{
    char text[] = "a;b\ndate,y,note\n1959Q3,1,a\n1959Q4,2,b\n";
    assert_true(fail_each_allocation(read_and_clone, text) > 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_same_series_however_they_were_saved),
        cmocka_unit_test(every_form_of_date),
        cmocka_unit_test(every_way_to_be_missing),
        cmocka_unit_test(an_empty_row_without_dates_is_a_period_and_draws_a_warning),
        cmocka_unit_test(dates_that_are_not_understood_draw_a_warning),
        cmocka_unit_test(faults_name_the_row_the_column_and_the_cause),
        cmocka_unit_test(what_is_ambiguous_is_refused_until_an_option_settles_it),
        cmocka_unit_test(a_long_header_with_a_byte_order_mark_in_utf16),
        cmocka_unit_test(a_header_may_name_a_correlation_without_quotes),
        cmocka_unit_test(a_window_is_chosen_by_number_or_date),
        cmocka_unit_test(a_table_from_memory),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
