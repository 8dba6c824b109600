/* The part of a definition that holds throughout the file: names, equations and closed form. */
#include "read/state.h"

#include "language/function.h"

static const char *keep(dk_reader_t *reader, dk_definition_t *definition, dk_span_t span)
{
    return span.length == 0
               ? NULL
               : dk_pool_text_n(&definition->pool, reader->source.text + span.at, span.length);
}

static const char *keep_place(dk_reader_t *reader, dk_definition_t *definition, size_t at)
{
    return dk_pool_text(&definition->pool, DK_PLACE(reader, at));
}

static dsge_status_t define_growth(dk_reader_t *reader, dk_definition_t *definition,
                                   const dk_symbol_t *symbol, const dk_statement_t **previous,
                                   dk_node_t *node)
{
    const dk_statement_t *declaration = symbol->declaration;
    if (declaration->expression.count == 0) {
        return DSGE_OK;
    }
    if (declaration != *previous) {
        *previous = declaration;
        DK_TRY(dk_translate(reader, declaration->expression, DK_SCOPE_MODEL, &definition->graph,
                            node));
    }
    if (symbol->kind == DK_SYMBOL_TREND) {
        definition->trends[symbol->index] =
            (dk_trend_t){dk_has_option(reader, declaration->options, "log_growth_factor"), *node};
    } else if (symbol->kind == DK_SYMBOL_VARIABLE) {
        dk_variable_t *variable = &definition->variable_details[symbol->index];
        variable->deflator = *node;
        variable->deflation = dk_has_option(reader, declaration->options, "log_deflator")
                                  ? DK_LOG_DEFLATED
                                  : DK_DEFLATED;
    }
    return DSGE_OK;
}

static dsge_status_t define_symbols(dk_reader_t *reader, dk_definition_t *definition)
{
    dk_pool_t *pool = &definition->pool;
    dk_names_t *lists[DK_SYMBOL_KINDS] = {NULL, &definition->variables, &definition->shocks,
                                          &definition->deterministic, &definition->parameters};
    const char ***labels[DK_SYMBOL_KINDS] = {
        NULL, &definition->variable_long_names, &definition->shock_long_names,
        &definition->deterministic_long_names, &definition->parameter_long_names};
    for (size_t kind = DK_SYMBOL_VARIABLE; kind <= DK_SYMBOL_PARAMETER; kind++) {
        *labels[kind] = DK_NEW(pool, const char *, reader->counts[kind]);
    }
    definition->variable_details = DK_NEW(pool, dk_variable_t, reader->counts[DK_SYMBOL_VARIABLE]);
    definition->trend_count = reader->counts[DK_SYMBOL_TREND];
    definition->trends = DK_NEW(pool, dk_trend_t, definition->trend_count);
    const dk_statement_t *previous = NULL;
    dk_node_t growth = DK_ZERO;
    for (size_t i = 0; i < reader->names.count; i++) {
        reader->symbols[i].is_local = reader->symbols[i].is_temporary = false;
    }
    for (size_t i = 0; i < reader->names.count && !pool->failed; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        if (lists[symbol->kind] != NULL) {
            (*labels[symbol->kind])[symbol->index] = keep(reader, definition, symbol->long_name);
            pool->failed |= dk_names_add(lists[symbol->kind], reader->names.items[i],
                                         symbol->declared.length) == DK_NONE;
        }
        if (symbol->kind == DK_SYMBOL_VARIABLE) {
            definition->variable_details[symbol->index].place =
                keep_place(reader, definition, symbol->declared.at);
        }
        if (symbol->kind != DK_SYMBOL_UNDECLARED) {
            DK_TRY(define_growth(reader, definition, symbol, &previous, &growth));
        }
    }
    return pool->failed ? DK_FAIL_MEMORY(reader->log) : DSGE_OK;
}

static dsge_status_t define_local(dk_reader_t *reader, dk_definition_t *definition,
                                  const dk_item_t *item)
{
    size_t index = 0;
    dk_node_t node = DK_ZERO;
    DK_TRY(
        dk_translate(reader, dk_field(reader, item, 0), DK_SCOPE_MODEL, &definition->graph, &node));
    DK_TRY(dk_symbol_enter(reader, item->name, &index));
    dk_symbol_t *symbol = &reader->symbols[index];
    if (symbol->kind != DK_SYMBOL_UNDECLARED || symbol->is_local) {
        return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_MODEL,
                          "'%.*s' is already %s, so '#' cannot define it",
                          DK_TEXT(reader, item->name),
                          symbol->is_local ? "defined" : dk_symbol_kind_name(symbol->kind));
    }
    symbol->is_local = true;
    symbol->local = node;
    return DSGE_OK;
}

static dsge_status_t read_tag(dk_reader_t *reader, dk_definition_t *definition,
                              const dk_setting_t *tag, dk_equation_t *equation)
{
    const bool is_static = dk_word_is(reader, tag->name, "static");
    if (is_static || dk_word_is(reader, tag->name, "dynamic")) {
        if (equation->use != DK_ALWAYS) {
            return DK_FAIL_AT(reader, tag->name.at, DSGE_ERROR_MODEL,
                              "an equation takes one of the tags static and dynamic");
        }
        equation->use = is_static ? DK_STATIC_ONLY : DK_DYNAMIC_ONLY;
    } else if (dk_word_is(reader, tag->name, "name")) {
        equation->tag = keep(reader, definition, tag->value);
    } else if (dk_word_is(reader, tag->name, "mcp")) {
        DK_WARN_AT(reader, tag->name.at,
                   "the constraint %s is passed over, as in any linearization",
                   dk_quote(reader, tag->value).text);
    } else if (dk_word_is(reader, tag->name, "bind") || dk_word_is(reader, tag->name, "relax")) {
        return DK_FAIL_AT(reader, tag->name.at, DSGE_ERROR_UNSUPPORTED,
                          "%.*s: OccBin (occasionally binding constraints) is not supported",
                          DK_TEXT(reader, tag->name));
    }
    return DSGE_OK;
}

static dsge_status_t define_equation(dk_reader_t *reader, dk_definition_t *definition,
                                     const dk_item_t *item)
{
    dk_equation_t *equation = &definition->equations[definition->equation_count++];
    equation->place = keep_place(reader, definition, item->name.at);
    DK_EACH_SETTING (tag, reader, item->tags) {
        DK_TRY(read_tag(reader, definition, tag, equation));
    }
    DK_TRY(dk_translate(reader, dk_field(reader, item, 0), DK_SCOPE_MODEL, &definition->graph,
                        &equation->left));
    return dk_translate(reader, dk_field(reader, item, 1), DK_SCOPE_MODEL, &definition->graph,
                        &equation->right);
}

static dsge_status_t define_steady_assignment(dk_reader_t *reader, dk_definition_t *definition,
                                              const dk_item_t *item)
{
    dk_graph_t *graph = &definition->graph;
    dk_assignment_t *assignment =
        &definition->steady_assignments[definition->steady_assignment_count++];
    size_t index = 0;
    assignment->place = keep_place(reader, definition, item->name.at);
    DK_TRY(dk_translate(reader, dk_field(reader, item, 0), DK_SCOPE_STEADY_MODEL, graph,
                        &assignment->value));
    DK_TRY(dk_symbol_enter(reader, item->name, &index));
    dk_symbol_t *symbol = &reader->symbols[index];
    if (item->other.length > 0) {
        return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_SYNTAX,
                          "only an outside function gives a list of results");
    }
    if (symbol->kind == DK_SYMBOL_UNDECLARED) {
        if (!symbol->is_temporary) {
            symbol->temporary =
                dk_graph_symbol(graph, DK_NODE_TEMPORARY, definition->temporary_count++, 0);
        }
        symbol->is_temporary = true;
        assignment->target = symbol->temporary;
        return DSGE_OK;
    }
    const bool is_variable = symbol->kind == DK_SYMBOL_VARIABLE;
    assignment->target = dk_graph_symbol(graph, is_variable ? DK_NODE_VARIABLE : DK_NODE_PARAMETER,
                                         symbol->index, 0);
    return dk_symbol_require(reader, item->name,
                             DK_SYMBOLS(DK_SYMBOL_VARIABLE) | DK_SYMBOLS(DK_SYMBOL_PARAMETER),
                             "a variable or a parameter", &index);
}

static dsge_status_t define_item(dk_reader_t *reader, dk_definition_t *definition,
                                 dk_statement_kind_t block, const dk_item_t *item)
{
    if (block == DK_STATEMENT_MODEL) {
        return item->kind == DK_ITEM_EQUATION ? define_equation(reader, definition, item)
                                              : define_local(reader, definition, item);
    }
    if (block == DK_STATEMENT_STEADY_STATE_MODEL && reader->outside_steady_function.length == 0) {
        return define_steady_assignment(reader, definition, item);
    }
    if (block == DK_STATEMENT_PREDETERMINED) {
        size_t symbol = 0;
        DK_TRY(dk_symbol_require(reader, item->name, DK_SYMBOLS(DK_SYMBOL_VARIABLE), "a variable",
                                 &symbol));
        definition->variable_details[reader->symbols[symbol].index].predetermined = true;
    }
    return DSGE_OK;
}

static size_t count_items(const dk_reader_t *reader, dk_statement_kind_t kind)
{
    size_t count = 0;
    DK_EACH_STATEMENT (statement, reader) {
        count += statement->kind == kind ? statement->items.count : 0;
    }
    return count;
}

dsge_status_t dk_define_model(dk_reader_t *reader, dk_definition_t *definition)
{
    dk_pool_t *pool = &definition->pool;
    const size_t equations = count_items(reader, DK_STATEMENT_MODEL);
    const size_t assignments = count_items(reader, DK_STATEMENT_STEADY_STATE_MODEL);
    const char *path = reader->source.files[0].name;
    if (equations == 0) {
        return DK_FAIL(reader->log, DSGE_ERROR_MODEL, "%s: there is no model block with equations",
                       path);
    }
    if (equations > DK_MAX_NAMES || assignments > DK_MAX_NAMES) {
        return DK_FAIL(reader->log, DSGE_ERROR_LIMIT, "%s: over the limit of %d equations", path,
                       DK_MAX_NAMES);
    }
    definition->source = dk_pool_text(pool, path);
    definition->text = dk_pool_text_n(pool, reader->source.text, reader->source.length);
    definition->equations = DK_NEW(pool, dk_equation_t, equations);
    definition->steady_assignments = DK_NEW(pool, dk_assignment_t, assignments);
    DK_TRY(define_symbols(reader, definition));
    DK_EACH_STATEMENT (statement, reader) {
        definition->declared_linear |= statement->kind == DK_STATEMENT_MODEL &&
                                       dk_has_option(reader, statement->options, "linear");
        DK_EACH_ITEM (item, reader, statement) {
            DK_TRY(define_item(reader, definition, statement->kind, item));
        }
    }
    return pool->failed ? DK_FAIL_MEMORY(reader->log) : DSGE_OK;
}

/* A slip for a name that the file or the language has is left to be reported as one. */
static bool calls_outside(const dk_reader_t *reader, const dk_term_t *term)
{
    if (term->kind != DK_TERM_CALL) {
        return false;
    }
    char name[DK_MAX_NAME_LENGTH + 1];
    dk_format(name, sizeof name, "%.*s", DK_TEXT(reader, term->span));
    return dk_is_outside_function(reader, term->span) ||
           (dk_symbol_find(reader, term->span) == DK_NONE &&
            dk_function_find(
                name, term->span.length > DK_MAX_NAME_LENGTH ? 0 : term->span.length) == NULL &&
            dk_function_nearest(name) == NULL);
}

static void survey_steady_assignment(dk_reader_t *reader, const dk_item_t *item)
{
    const size_t symbol = dk_symbol_find(reader, item->name);
    if (symbol != DK_NONE && reader->symbols[symbol].kind == DK_SYMBOL_PARAMETER) {
        reader->symbols[symbol].is_set_by_steady_model = true;
        reader->steady_model_sets_parameters = true;
    }
    const bool repeats_call = item->other.length > 0 && item->other.at != item->name.at;
    if (reader->outside_steady_function.length > 0 || repeats_call) {
        return;
    }
    const dk_range_t expression = dk_field(reader, item, 0);
    DK_EACH_TERM (term, reader, expression) {
        if (calls_outside(reader, term)) {
            reader->outside_steady_function = term->span;
            DK_WARN_AT(reader, term->span.at,
                       "steady_state_model calls the outside function %s, so the block is passed "
                       "over and the steady state is sought numerically",
                       dk_quote(reader, term->span).text);
            return;
        }
    }
}

void dk_survey_steady_model(dk_reader_t *reader)
{
    DK_EACH_STATEMENT (statement, reader) {
        if (statement->kind == DK_STATEMENT_STEADY_STATE_MODEL) {
            DK_EACH_ITEM (item, reader, statement) {
                survey_steady_assignment(reader, item);
            }
        }
    }
}
