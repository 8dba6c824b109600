#include "language/files.h"

#include "language/macro/expand.h"
#include <stdio.h>

static dsge_status_t expand(dk_source_t *source, const char *text, const char *settings)
{
    dsge_options_t *options = options_from(settings);
    *source = (dk_source_t){0};
    const dsge_status_t status =
        dk_expand(source, text, strlen(text), "test.mod", options, test_log);
    dsge_options_free(options);
    return status;
}

static void check_expansion_with(const char *text, const char *settings, const char *wanted)
{
    dk_source_t source;
    assert_ok(expand(&source, text, settings));
    assert_string_equal(source.text, wanted);
    dk_source_free(&source);
}

static void check_expansion(const char *text, const char *wanted)
{
    check_expansion_with(text, "", wanted);
}

TEST(expressions_have_their_documented_values)
{
    static const char *const cases[][2] = {
        {"1 + 2*3 - 4/8", "6.5"},
        {"-2^2", "-4"},
        {"2^-1", "0.5"},
        {"1/3", "0.333333333333333"},
        {"1e-7", "1e-07"},
        {"1 < 2 && !(2 <= 1) || false", "true"},
        {"false && nothing", "false"},
        {"true || nothing", "true"},
        {"1 == \"1\"", "false"},
        {"\"ab\" + \"c}\"", "abc}"},
        {"\"ab\" < \"b\"", "true"},
        {"\"ab\" >= \"abc\"", "false"},
        {"\"hello\"[2:4]", "ell"},
        {"length(\"four\")", "4"},
        {"2:4", "[2, 3, 4]"},
        {"1:1+1", "[1, 2]"},
        {"3:1", "[]"},
        {"[2:4]", "[[2, 3, 4]]"},
        {"7:-2.5:1", "[7, 4.5, 2]"},
        {"[5, 6, 7][2]", "6"},
        {"[5, 6, 7][3, 1:2]", "[7, 5, 6]"},
        {"[1, 2] + [2]", "[1, 2, 2]"},
        {"[1, 2, 3] - [2]", "[1, 3]"},
        {"[1, 2] | [2, 3]", "[1, 2, 3]"},
        {"[1, 2] & [2, 3]", "[2]"},
        {"[1, 2] * [\"x\"]", "[(1, x), (2, x)]"},
        {"[0]^3", "[(0, 0, 0)]"},
        {"(1, 2) in [0, (1, 2)]", "true"},
        {"[1, [2]] != [1, [3]]", "true"},
        {"sum(1:4) + length((1, 2))", "12"},
        {"isempty([]) && !empty(\"x\")", "true"},
        {"[k in 1:6 when mod(k, 3) == 0]", "[3, 6]"},
        {"[2*k for k in 1:3]", "[2, 4, 6]"},
        {"[i - j for (i, j) in (1:3)^2 when i > j]", "[1, 2, 1]"},
        {"(real) \"2.5\" + (real) [1]", "3.5"},
        {"(string) 1 + \"st\"", "1st"},
        {"(array) 1 + (array) (2, 3)", "[1, 2, 3]"},
        {"(tuple) [1, 2]", "(1, 2)"},
        {"(bool) -3", "true"},
        {"[isboolean(1), isreal(1), isstring(\"\"), istuple([]), isarray([])]",
         "[false, true, true, false, true]"},
        {"[floor(-1.5), ceil(1.2), trunc(-1.5), round(2.5), sign(-3), max(1, 2), gamma(5)]",
         "[-2, 2, -1, 3, -1, 2, 24]"},
        {"normcdf(1, 1, 2) + ln(exp(2)) + log10(100)", "4.5"},
        {"logncdf(exp(3), 3, 2) + lognpdf(4, log(4), 2)/normpdf(0)", "0.625"},
        {"defined(nothing)", "false"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        char text[200];
        (void)snprintf(text, sizeof text, "@{%s}", cases[i][0]);
        check_expansion(text, cases[i][1]);
    }
}

TEST(definitions)
{
    check_expansion("@#define n = 2\n  @# define s = \"x\" // note\ny_@{s}(-@{n})", "y_x(-2)");
    check_expansion("@#define flag\n@{flag}", "1");
    check_expansion("@#define v = [1, \\\\\n 2] \\\\ // more\n + [3]\n@{v}", "[1, 2, 3]");
    check_expansion("@#define k = 5\n@#define v = [k for k in 1:2]\n@{k}", "5");
}

TEST(functions_see_the_values_at_their_call)
{
    check_expansion("@#define x = 9\n@#define k = 1\n@#define f(x, y) = k*(x + y)\n"
                    "@#define k = 2\n@{f(1, 2)} @{x}",
                    "6 9");
}

TEST(conditions)
{
    check_expansion("@#if 0\na\n@#elseif 1\nb\n@#elseif nothing\nc\n@#else\nd\n@#endif\ne", "b\ne");
    check_expansion("@#ifdef n\n@{n}\n@#else\nno\n@#endif", "no\n");
    check_expansion("@#define n = 0\n@#ifndef n\na\n@#elseif defined(n)\nb\n@#endif\n", "b\n");
    check_expansion("@#if false\n@#if 1\na\n@#endif\n@#error \"no\"\n@#endif\n", "");
}

TEST(loops)
{
    check_expansion("@#for i in 1:2\n@#for j in 1:i\n@{i}@{j}\n@#endfor\n@#endfor\n",
                    "11\n21\n22\n");
    check_expansion("@#for (n, k) in [\"a\", \"b\"]*[1] when n != \"a\"\n@{n}@{k}\n@#endfor",
                    "b1\n");
    check_expansion("@#define v = []\n@#for i in 1:3\n@#define v = [i] + v\n@#endfor\n@{v}",
                    "[3, 2, 1]");
    check_expansion("@#for i in [1:2]\n@{i}\n@#endfor", "[1, 2]\n");
    assert_warned("test.mod:1:12: as from Dynare 4.6 on, [a:b] holds one item");
}

TEST(only_a_line_comment_disables_a_directive)
{
    check_expansion("/*\n@#define n = 1\n*/\n// @#define n = 2\n% @#define n = 3\n@{n}",
                    "/*\n*/\n// @#define n = 2\n% @#define n = 3\n1");
}

TEST(the_host_and_the_first_line_define_variables)
{
    const char *text = "@#ifndef n\n@#define n = 1\n@#endif\n@{n}@{s}";
    check_expansion_with(text, "defines=n=2+1\n\ns=\"x\"", "3x");
    check_expansion_with("// --+ options: nostrict, -Dn=4 -Dm=5 +--\n@{n}@{m}", "defines=m=6",
                         "// --+ options: nostrict, -Dn=4 -Dm=5 +--\n46");
    assert_no_warnings();
    check_expansion_with("@#define n = 1\n@{n}", "defines=n=2", "1");
    assert_warned("test.mod:1:10: this replaces the value given for the macro variable 'n'");
    assert_fails(status_with(BASE, "defines=n=US"), DSGE_ERROR_SYNTAX,
                 "(defines):1:12: unknown macro variable 'US'");
}

TEST(messages)
{
    check_expansion("@#echo \"n is \" + (string) 2\n@#echomacrovars\n", "");
    assert_warned("test.mod:1:1: @#echo: n is 2");
    assert_fails(status_of("\n@#error \"choose a rule\""), DSGE_ERROR_MODEL,
                 "test.mod:2:1: @#error: choose a rule");
}

TEST(faults_are_located)
{
    static const char *const cases[][2] = {
        {"@#define count = 1\n@{2*cuont}",
         "2:5: unknown macro variable 'cuont'; did you mean 'count'?"},
        {"@#defin n = 1", "1:1: unknown macro directive '@#defin'; did you mean 'define'?"},
        {"\n@#if 1\n", "2:1: this @#if has no @#endif"},
        {"@#endfor", "1:1: @#endfor has no @#for before it"},
        {"@#for i in 1:2\n@#endif", "2:1: @#endif cannot follow @#for"},
        {"@#if 1\n@#else\n@#else\n@#endif", "3:1: @#else cannot follow @#else"},
        {"@#if 0\n@#else if 1\n@#endif", "2:8: expected the end of the line but found 'if'"},
        {"@#if n = 1\n@#endif", "1:8: expected the end of the line but found '='"},
        {"@#if \"yes\"\n@#endif", "expected a boolean or a real but found a string"},
        {"@#for i in 3\n@#endfor", "a loop runs over an array, not a real"},
        {"@#for (i, j) in 1:2\n@#endfor", "expected 2 values but found 1"},
        {"@#for 1 in 1:2\n@#endfor", "1:7: expected the name of a macro variable"},
        {"x @{1", "1:3: this '@{' has no '}'"},
        {"@{1 + \"a\"}", "1:5: '+' does not apply to a real and a string"},
        {"@{[1][2]}", "there is no item 2 in an array of length 1"},
        {"@{1:0:2}", "has no end"},
        {"@{(real) \"x\"}", "a string that is not one number cannot be a real"},
        {"@{sqrt(1, 2)}", "sqrt takes 1 argument, not 2"},
        {"x = @{\"@\"}{1};", "1:5: a macro cannot expand to another macro"},
        {"@{foo(1)}", "there is no macro function 'foo'"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        assert_fails(status_of(cases[i][0]), DSGE_ERROR_SYNTAX, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_have_their_documented_values),
        cmocka_unit_test(definitions),
        cmocka_unit_test(functions_see_the_values_at_their_call),
        cmocka_unit_test(conditions),
        cmocka_unit_test(loops),
        cmocka_unit_test(only_a_line_comment_disables_a_directive),
        cmocka_unit_test(the_host_and_the_first_line_define_variables),
        cmocka_unit_test(messages),
        cmocka_unit_test(faults_are_located),
    };
    return RUN_TESTS(tests);
}
