/* The file as a list of statements. */
#include "language/parser.h"
#include "language/quota.h"

/* Up to a comma or the closer, outside brackets. */
static bool parse_setting_value(dk_parser_t *parser, const char *closer, dk_span_t *value)
{
    dk_scanner_t *scanner = &parser->scanner;
    const dk_scanner_t first = *scanner;
    for (size_t depth = 0; depth > 0 || !(dk_sees(scanner, ",") || dk_sees(scanner, closer));) {
        const bool closes = dk_sees(scanner, ")") || dk_sees(scanner, "]");
        if (scanner->token == DK_TOKEN_END || dk_sees(scanner, "'") ||
            (depth == 0 && (closes || dk_sees(scanner, ";")))) {
            return dk_parser_expect(parser, closer);
        }
        depth += dk_sees(scanner, "(") || dk_sees(scanner, "[");
        depth -= closes;
        dk_scan(scanner);
    }
    if (scanner->span.at == first.span.at) {
        return dk_parser_mismatch(parser, "a value");
    }
    const size_t quote =
        first.token == DK_TOKEN_STRING && scanner->previous_end == dk_span_end(first.span);
    *value = dk_span(first.span.at + quote, scanner->previous_end - quote);
    return true;
}

bool dk_parse_settings(dk_parser_t *parser, const char *closer, dk_range_t *settings)
{
    dk_scanner_t *scanner = &parser->scanner;
    while (!dk_accept(scanner, closer)) {
        dk_setting_t setting = {0};
        const bool is_named = scanner->token == DK_TOKEN_NAME && !dk_sees_next(scanner, ".");
        if ((is_named && !dk_parser_name(parser, &setting.name)) ||
            ((!is_named || dk_accept(scanner, "=")) &&
             !parse_setting_value(parser, closer, &setting.value)) ||
            !dk_add_setting(parser, settings, setting)) {
            return false;
        }
        if (!dk_accept(scanner, ",")) {
            return dk_parser_expect(parser, closer);
        }
    }
    return true;
}

static bool parse_options(dk_parser_t *parser, dk_statement_t *statement)
{
    return !dk_accept(&parser->scanner, "(") || dk_parse_settings(parser, ")", &statement->options);
}

/* As in var(deflator=A) and trend_var(growth_factor=g): the one value is an expression. */
static bool parse_trend_options(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    if (!dk_accept(scanner, "(")) {
        return true;
    }
    do {
        dk_setting_t setting = {0};
        if (!dk_parser_name(parser, &setting.name) ||
            (dk_accept(scanner, "=") && !dk_parse_expression(parser, &statement->expression)) ||
            !dk_add_setting(parser, &statement->options, setting)) {
            return false;
        }
    } while (dk_accept(scanner, ","));
    return dk_parser_expect(parser, ")");
}

static bool parse_labels(dk_parser_t *parser, dk_item_t *item)
{
    if (parser->scanner.token == DK_TOKEN_TEX) {
        dk_scan(&parser->scanner);
    }
    if (dk_accept(&parser->scanner, "(") && !dk_parse_settings(parser, ")", &item->tags)) {
        return false;
    }
    for (size_t i = item->tags.first; i < item->tags.first + item->tags.count; i++) {
        const dk_setting_t *setting = &parser->syntax->settings[i];
        if (dk_span_is_any_case(parser->scanner.text, setting->name, "long_name")) {
            item->other = setting->value;
        }
    }
    return true;
}

static bool sees_next_statement(const dk_parser_t *parser)
{
    const dk_scanner_t *scanner = &parser->scanner;
    return scanner->token == DK_TOKEN_END || dk_sees_next(scanner, "=") ||
           dk_span_among(scanner->text, scanner->span,
                         "var varexo varexo_det parameters predetermined_variables varobs model "
                         "initval shocks steady stoch_simul estimation estimated_params ");
}

static bool parse_names(dk_parser_t *parser, dk_statement_t *statement)
{
    dk_scanner_t *scanner = &parser->scanner;
    const bool declares = statement->kind == DK_STATEMENT_DECLARATION;
    const bool takes_any = statement->kind >= DK_STATEMENT_COMPUTING;
    while (!dk_accept(scanner, ";")) {
        dk_item_t item = {.kind = DK_ITEM_NAME, .name = scanner->span};
        if (sees_next_statement(parser)) {
            return dk_parser_expect(parser, ";");
        }
        if (dk_accept(scanner, ",")) {
            continue;
        }
        if (takes_any) {
            dk_scan(scanner);
        } else if (!dk_parser_name(parser, &item.name)) {
            return false;
        }
        if ((declares && !(dk_parser_note(parser, &parser->declared, item.name) &&
                           parse_labels(parser, &item))) ||
            !dk_add_item(parser, &statement->items, &item)) {
            return false;
        }
    }
    return true;
}

static bool skip_statement(dk_parser_t *parser)
{
    while (parser->scanner.token != DK_TOKEN_END && !dk_sees(&parser->scanner, ";")) {
        dk_scan(&parser->scanner);
    }
    return dk_accept(&parser->scanner, ";");
}

static bool parse_after_keyword(dk_parser_t *parser, dk_statement_t *statement)
{
    const dk_keyword_t *keyword = statement->keyword;
    if (keyword->feature != NULL || keyword->kind == DK_STATEMENT_IGNORED) {
        return keyword->is_block ? dk_skip_block(parser) || dk_parser_expect(parser, "end")
                                 : skip_statement(parser) || dk_parser_expect(parser, ";");
    }
    if (keyword->kind == DK_STATEMENT_SIGMA_E) {
        return dk_parse_covariance_triangle(parser, statement);
    }
    if (keyword->kind == DK_STATEMENT_DECLARATION) {
        return parse_trend_options(parser, statement) && parse_names(parser, statement);
    }
    if (!parse_options(parser, statement)) {
        return false;
    }
    if (keyword->is_block) {
        return dk_parser_expect(parser, ";") && dk_parse_block(parser, statement);
    }
    /* Dynare leaves this one to MATLAB, which needs no semicolon. */
    if (dk_span_is(parser->scanner.text, statement->span, "set_dynare_seed")) {
        dk_accept(&parser->scanner, ";");
        return true;
    }
    return parse_names(parser, statement);
}

static bool parse_parameter_assignment(dk_parser_t *parser, dk_statement_t *statement)
{
    if (dk_sees(&parser->scanner, ".")) {
        return dk_parser_fail(parser, DSGE_ERROR_UNSUPPORTED, parser->scanner.span.at,
                              "NAME.prior, NAME.options and NAME.subsamples are not supported; "
                              "use estimated_params");
    }
    return dk_parser_expect(parser, "=") && dk_parse_expression(parser, &statement->expression) &&
           dk_parser_expect(parser, ";");
}

static bool is_fatal(dsge_status_t status)
{
    return status == DSGE_ERROR_MEMORY || status == DSGE_ERROR_LIMIT;
}

/* Keeps the fault with its statement, and goes on from where the next one probably begins. */
static bool recover(dk_parser_t *parser, dk_statement_t *statement, size_t *faults)
{
    if (is_fatal(parser->status)) {
        return false;
    }
    statement->status = parser->status;
    statement->fault_at = (uint32_t)parser->fault_at;
    statement->fault = dk_pool_text(&parser->syntax->pool, parser->fault);
    if (statement->fault == NULL) {
        return dk_parser_fail(parser, DSGE_ERROR_MEMORY, 0, "out of memory");
    }
    dk_scanner_t *scanner = &parser->scanner;
    if (++*faults == DK_MAX_SYNTAX_ERRORS) {
        *scanner = dk_scanner(scanner->text, scanner->end, scanner->end, scanner->dialect);
    } else if (statement->keyword != NULL && statement->keyword->is_block) {
        dk_skip_block(parser);
    } else if (scanner->span.at <= parser->fault_at) {
        skip_statement(parser);
    }
    return true;
}

/* Anything else that is assigned to Sigma_e is MATLAB, as from Dynare 6 on. */
static bool sees_covariance_triangle(dk_scanner_t scanner)
{
    const bool is_named = dk_span_is(scanner.text, scanner.span, "Sigma_e");
    dk_scan(&scanner);
    return is_named && dk_sees(&scanner, "=") && dk_sees_next(&scanner, "[");
}

static bool parse_statement(dk_parser_t *parser, size_t *faults)
{
    dk_scanner_t *scanner = &parser->scanner;
    const dk_span_t word = scanner->span;
    if (scanner->token != DK_TOKEN_NAME) {
        return dk_parse_matlab_line(parser);
    }
    const bool is_declared =
        dk_names_find(&parser->declared, scanner->text + word.at, word.length) != DK_NONE;
    const dk_keyword_t *keyword = dk_keyword_find(scanner->text, word);
    if (keyword != NULL && (dk_sees_next(scanner, "=") || dk_sees_next(scanner, ".")) &&
        (is_declared || !sees_covariance_triangle(*scanner))) {
        keyword = NULL;
    }
    if (keyword == NULL && !is_declared) {
        const bool is_verbatim = dk_sees(scanner, "verbatim") && dk_sees_next(scanner, ";");
        return is_verbatim ? dk_parse_verbatim(parser) : dk_parse_matlab_line(parser);
    }
    dk_statement_t statement = {.kind = keyword == NULL ? DK_STATEMENT_ASSIGNMENT : keyword->kind,
                                .keyword = keyword,
                                .span = word};
    dk_scan(scanner);
    const bool fine = keyword == NULL ? parse_parameter_assignment(parser, &statement)
                                      : parse_after_keyword(parser, &statement);
    return (fine || recover(parser, &statement, faults)) && dk_add_statement(parser, &statement);
}

dsge_status_t dk_parse(dk_syntax_t *syntax, const dk_source_t *source, dsge_log_t *log)
{
    dk_parser_t parser = {.syntax = syntax,
                          .scanner = dk_scanner(source->text, 0, source->length, DK_DIALECT_MOD)};
    size_t faults = 0;
    bool fine = true;
    while (fine && parser.scanner.token != DK_TOKEN_END) {
        fine = parse_statement(&parser, &faults);
    }
    dk_names_free(&parser.declared);
    dk_names_free(&parser.assigned);
    if (parser.scanner.open_comment != 0) {
        dk_warn(log, "%s: this comment is never closed, so it hides the rest of the file",
                dk_source_place(source, parser.scanner.open_comment - 2).text);
    }
    if (fine) {
        return DSGE_OK;
    }
    dk_log_error(log, "%s", parser.fault);
    if (parser.status != DSGE_ERROR_MEMORY) {
        dk_source_locate(source, parser.fault_at, log);
    }
    return parser.status;
}
