/* Sorting lines of MATLAB into what can be evaluated, what is harmless, and what is neither. */
#include "language/function.h"
#include "language/parser.h"
#include "language/quota.h"

#include <string.h>

/* Commands that only print, draw, write or tidy up. */
static const char housekeeping[] =
    "clc close clear clearvars clf format more echo warning tic toc pause beep diary drawnow disp "
    "display fprintf sprintf printf puts fflush fopen fclose save print saveas savefig figure "
    "subplot plot bar area hist hold grid box axis title sgtitle suptitle xlabel ylabel zlabel "
    "xlim ylim legend line text set orient addpath rmpath cd pwd mkdir global rng randn rand "
    "skipline dyntable dynare_version case otherwise catch collect_latex_files "
    "write_latex_definitions write_latex_parameter_table write_latex_prior_table ";

/* Functions that change nothing but what they are assigned to. */
static const char pure[] =
    "zeros ones eye nan NaN inf Inf size length numel sum prod cumsum cumprod mean median std "
    "diag inv pinv det chol eig roots kron repmat reshape linspace real imag isreal isnan isinf "
    "isempty isfield exist any all find sort norm num2str int2str str2num str2double strcat "
    "strvcat char strcmp strmatch deblank strtrim cellstr cell struct load optimset fsolve fzero "
    "fminsearch quad integral logninv get_param_by_name get_shock_stderr_by_name ";

/* The fields of options_ that change results. */
static const char weighty_options[] =
    "qz_criterium loglinear logdata lik_init presample prefilter first_obs nobs diffuse_filter "
    "datafile varobs noconstant prior_trunc steadystate order irf periods hp_filter relative_irf "
    "one_sided_hp_filter bandpass dsge_var endogenous_prior ramsey_policy ";

/* Past a string, or one character if the quote is a transpose. */
static size_t skip_quote(const char *text, size_t at, size_t end)
{
    const char quote = text[at];
    const bool follows_value =
        at > 0 && (dk_is_name_part(text[at - 1]) || strchr(")]}.'", text[at - 1]) != NULL);
    if (quote == '\'' && follows_value) {
        return at + 1;
    }
    for (at++; at < end && text[at] != '\n'; at++) {
        if (text[at] == quote && text[++at] != quote) {
            break;
        }
    }
    return at;
}

/* Past a comment, a string or a continuation; `at` if there is none. */
static size_t skip_inert(const char *text, size_t at, size_t end)
{
    if (text[at] == '\'' || text[at] == '"') {
        return skip_quote(text, at, end);
    }
    if (strncmp(text + at, "...", 3) == 0) {
        const size_t line_end = dk_line_end(text, at, end);
        return line_end + (line_end < end);
    }
    return dk_skip_comment(text, at, end);
}

/* One MATLAB statement. */
typedef struct extent {
    size_t begin, equals, end; /* `equals` is 0 unless it is an assignment */
    bool unclosed;
} extent_t;

static extent_t measure(const char *text, size_t begin, size_t end, bool spans_lines)
{
    extent_t extent = {.begin = begin};
    size_t parentheses = 0;
    size_t brackets = 0;
    size_t at = begin;
    while (at < end) {
        const size_t past = skip_inert(text, at, end);
        if (past > at) {
            at = past;
            continue;
        }
        const char c = text[at];
        const bool outside = parentheses == 0 && brackets == 0;
        if (c == '\n' ? brackets == 0 || !spans_lines : outside && (c == ';' || c == ',')) {
            break;
        }
        if (c == '=' && outside && extent.equals == 0 && at > begin && text[at + 1] != '=' &&
            strchr("=<>~!", text[at - 1]) == NULL) {
            extent.equals = at;
        }
        parentheses += c == '(';
        parentheses -= c == ')' && parentheses > 0;
        brackets += c == '[' || c == '{';
        brackets -= (c == ']' || c == '}') && brackets > 0;
        at++;
    }
    extent.end = at;
    extent.unclosed = brackets > 0;
    return extent;
}

/* The next name outside strings and comments that is not a field. It is empty at the end. */
static dk_span_t next_name(const char *text, size_t at, size_t end)
{
    while (at < end) {
        size_t past = skip_inert(text, at, end);
        if (past == at) {
            while (past < end && dk_is_name_part(text[past])) {
                past++;
            }
            if (dk_is_letter(text[at]) && (at == 0 || text[at - 1] != '.')) {
                return dk_span(at, past);
            }
        }
        at = past > at ? past : at + 1;
    }
    return dk_span(end, end);
}

static bool is_known(const dk_parser_t *parser, dk_span_t name)
{
    const char *text = parser->scanner.text;
    return dk_names_find(&parser->declared, text + name.at, name.length) != DK_NONE ||
           dk_names_find(&parser->assigned, text + name.at, name.length) != DK_NONE ||
           dk_function_find(text + name.at, name.length) != NULL ||
           dk_span_among(text, name, pure) || dk_span_among(text, name, housekeeping);
}

static bool calls_outside(dk_parser_t *parser, size_t at, size_t end)
{
    const char *text = parser->scanner.text;
    for (dk_span_t name; (name = next_name(text, at, end)).length > 0;) {
        at = dk_span_end(name);
        if (text[at + strspn(text + at, " \t")] == '(' &&
            (++parser->matlab_count > DK_MAX_MATLAB || !is_known(parser, name))) {
            return true;
        }
    }
    return false;
}

/* Reads an expression that `closer` ends. If it is anything more, `*expression` is left empty. */
static bool try_expression(dk_parser_t *parser, const char *closer, dk_range_t *expression)
{
    const size_t terms = parser->syntax->term_count;
    parser->status = DSGE_OK;
    if (!dk_parse_expression(parser, expression) || !dk_accept(&parser->scanner, closer) ||
        parser->scanner.token != DK_TOKEN_END) {
        parser->syntax->term_count = terms;
        *expression = (dk_range_t){0};
    }
    return parser->status == DSGE_OK || parser->status == DSGE_ERROR_SYNTAX;
}

static bool add_target(dk_parser_t *parser, dk_statement_t *statement, dk_span_t name)
{
    const dk_item_t item = {.kind = DK_ITEM_NAME, .name = name};
    return name.length == 0 || (dk_parser_note(parser, &parser->assigned, name) &&
                                dk_add_item(parser, &statement->items, &item));
}

/* `vcov` is where files for Dynare++ give the covariance of the shocks. */
static bool changes_dynare(const dk_scanner_t *scanner)
{
    if (dk_span_is(scanner->text, scanner->span, "options_")) {
        dk_scanner_t field = *scanner;
        dk_scan(&field);
        return !dk_accept(&field, ".") || dk_span_among(field.text, field.span, weighty_options);
    }
    return dk_span_among(scanner->text, scanner->span, "M_ oo_ estim_params_ bayestopt_ vcov ");
}

static bool parse_assignment(dk_parser_t *parser, dk_statement_t *statement, extent_t extent)
{
    dk_scanner_t *scanner = &parser->scanner;
    const char *text = scanner->text;
    const bool has_several = dk_sees(scanner, "[");
    const bool is_opaque =
        changes_dynare(scanner) || calls_outside(parser, extent.equals, extent.end);
    statement->kind = is_opaque ? DK_MATLAB_OPAQUE : DK_MATLAB_ASSIGNMENT;
    dk_span_t name = next_name(text, extent.begin, extent.equals);
    do {
        if (!add_target(parser, statement, name)) {
            return false;
        }
        name = next_name(text, dk_span_end(name), extent.equals);
    } while (has_several && name.length > 0);
    dk_scan(scanner);
    return is_opaque || !dk_accept(scanner, "=") ||
           try_expression(parser, "", &statement->expression);
}

static bool parse_setter(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    const bool sets_parameter = dk_sees(scanner, "set_param_value");
    dk_scan(scanner);
    if (!dk_accept(scanner, "(") || scanner->token != DK_TOKEN_STRING ||
        !dk_sees_next(scanner, ",")) {
        return true;
    }
    const dk_item_t item = {.kind = DK_ITEM_NAME,
                            .name = dk_span(scanner->span.at + 1, dk_span_end(scanner->span) - 1)};
    statement->kind = sets_parameter ? DK_MATLAB_SET_PARAMETER : DK_MATLAB_SET_STDERR;
    dk_scan(scanner);
    dk_scan(scanner);
    return dk_add_item(parser, &statement->items, &item) &&
           try_expression(parser, ")", &statement->expression);
}

static bool sees_among(const dk_scanner_t *scanner, const char *words)
{
    return dk_span_among(scanner->text, scanner->span, words);
}

static bool is_harmless(dk_parser_t *parser, extent_t extent)
{
    const dk_scanner_t *scanner = &parser->scanner;
    if (sees_among(scanner, housekeeping)) {
        return true;
    }
    /* What is left of a Dynare statement only prints, but a lone unknown word may be a script. */
    return !sees_among(scanner, "load ") && !calls_outside(parser, extent.begin, extent.end) &&
           (scanner->token != DK_TOKEN_NAME || is_known(parser, scanner->span) ||
            sees_among(scanner, "M_ oo_ options_ "));
}

static bool classify(dk_parser_t *parser, dk_statement_t *statement, extent_t extent)
{
    dk_scanner_t *scanner = &parser->scanner;
    if (sees_among(scanner, "if elseif ")) {
        statement->kind = dk_sees(scanner, "if") ? DK_MATLAB_IF : DK_MATLAB_ELSEIF;
        dk_scan(scanner);
        return try_expression(parser, "", &statement->expression);
    }
    if (sees_among(scanner, "else try ")) {
        statement->kind = dk_sees(scanner, "else") ? DK_MATLAB_ELSE : DK_MATLAB_IF;
    } else if (sees_among(scanner, "for parfor while switch ")) {
        statement->kind = dk_sees(scanner, "switch") ? DK_MATLAB_IF : DK_MATLAB_LOOP;
        return !sees_among(scanner, "for parfor ") ||
               add_target(parser, statement,
                          next_name(scanner->text, dk_span_end(scanner->span), extent.end));
    } else if (sees_among(scanner, "end endif endfor endwhile endswitch end_try_catch ")) {
        statement->kind = DK_MATLAB_END;
    } else if (extent.equals != 0) {
        return parse_assignment(parser, statement, extent);
    } else if (sees_among(scanner, "set_param_value set_shock_stderr_value ")) {
        return parse_setter(parser, statement);
    } else if (is_harmless(parser, extent)) {
        statement->kind = DK_STATEMENT_IGNORED;
    }
    return true;
}

/* In `if (a > 1) t = 2` the condition ends where a name follows a value. */
static size_t end_of_condition(const char *text, size_t at, size_t end)
{
    size_t depth = 0;
    bool follows_value = false;
    for (dk_scanner_t next = dk_scanner(text, at, end, DK_DIALECT_MATLAB);
         next.token != DK_TOKEN_END; dk_scan(&next)) {
        if (depth == 0 && follows_value && next.token == DK_TOKEN_NAME) {
            return next.previous_end;
        }
        const bool closes = sees_among(&next, ") ] } ");
        depth += sees_among(&next, "( [ { ");
        depth -= closes && depth > 0;
        follows_value = closes || next.token != DK_TOKEN_SYMBOL;
    }
    return end;
}

static extent_t find_extent(dk_parser_t *parser, size_t at)
{
    const char *text = parser->scanner.text;
    const size_t end = parser->scanner.end;
    /* Another statement may follow these with no comma between. */
    const size_t begin = at + strspn(text + at, " \t");
    size_t past = begin;
    while (dk_is_name_part(text[past])) {
        past++;
    }
    if (dk_span_among(text, dk_span(begin, past), "else try ")) {
        return (extent_t){.begin = at, .end = past};
    }
    extent_t extent = measure(text, at, end, !parser->brackets_unclosed);
    if (extent.unclosed) {
        parser->brackets_unclosed = true;
        extent = measure(text, at, end, false);
    }
    if (dk_span_among(text, dk_span(begin, past), "if elseif for parfor while switch case ")) {
        return (extent_t){.begin = at, .end = end_of_condition(text, past, extent.end)};
    }
    return extent;
}

/* Moves `*at` past one statement and its comma or semicolon, but not past a line end. */
static bool parse_one(dk_parser_t *parser, size_t *at)
{
    const dk_scanner_t outer = parser->scanner;
    const char *text = outer.text;
    if (++parser->matlab_count > DK_MAX_MATLAB) {
        return dk_parser_fail(parser, DSGE_ERROR_LIMIT, *at,
                              "over the limit of %d MATLAB statements and calls", DK_MAX_MATLAB);
    }
    const extent_t extent = find_extent(parser, *at);
    parser->scanner = dk_scanner(text, extent.begin, extent.end, DK_DIALECT_MATLAB);
    dk_statement_t statement = {.kind = DK_MATLAB_OPAQUE,
                                .span = dk_span(parser->scanner.span.at, extent.end)};
    const size_t open_comment = parser->scanner.open_comment;
    const bool fine =
        classify(parser, &statement, extent) &&
        (statement.kind == DK_STATEMENT_IGNORED || dk_add_statement(parser, &statement));
    parser->scanner = outer;
    parser->scanner.open_comment = open_comment;
    *at = extent.end + (text[extent.end] == ';' || text[extent.end] == ',');
    return fine;
}

static void resume_at(dk_parser_t *parser, size_t at)
{
    parser->scanner.span = dk_span(at, at);
    dk_scan(&parser->scanner);
}

bool dk_parse_matlab_line(dk_parser_t *parser)
{
    size_t at = parser->scanner.span.at;
    while (at < parser->scanner.end && parser->scanner.text[at] != '\n') {
        if (!parse_one(parser, &at)) {
            return false;
        }
    }
    resume_at(parser, at);
    return true;
}

bool dk_parse_verbatim(dk_parser_t *parser)
{
    dk_scanner_t *scanner = &parser->scanner;
    dk_scan(scanner);
    dk_scan(scanner);
    while (scanner->token != DK_TOKEN_END) {
        if (dk_sees(scanner, "end") && dk_sees_next(scanner, ";")) {
            return dk_skip_block(parser);
        }
        size_t at = scanner->span.at;
        if (!parse_one(parser, &at)) {
            return false;
        }
        resume_at(parser, at);
    }
    return true;
}
