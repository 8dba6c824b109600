#include "language/macro/expand.h"

#include "base/options.h"
#include "language/macro/directive.h"
#include "language/macro/expression.h"
#include "language/macro/include.h"
#include "language/quota.h"
#include <stdlib.h>
#include <string.h>

enum {
    BYTES_A_STEP = 4,
    STEPS_A_FOLDER = 100, /* of searching for a file */
    STEPS_A_MESSAGE = 200,
    LONGEST_OPTIONS_LINE = 4096,
    LONGEST_WARNING = 4096,
    OPTIONS_FILE = 1
};

typedef struct expander {
    dk_source_t *source;
    dsge_log_t *log;
    dk_macros_t macros;
    dk_includer_t includer;
    dk_directives_t *directives; /* by file */
    size_t directive_capacity;
    size_t inclusion, include_depth;
} expander_t;

static dsge_status_t run_range(expander_t *expander, size_t from, size_t first, size_t last);

static size_t current_file(const expander_t *expander)
{
    return expander->source->inclusions[expander->inclusion].file;
}

static const char *current_text(const expander_t *expander)
{
    return expander->source->files[current_file(expander)].text;
}

static const dk_directive_t *directive_at(const expander_t *expander, size_t index)
{
    return &expander->directives[current_file(expander)].items[index];
}

static dk_position_t here(const expander_t *expander)
{
    return (dk_position_t){expander->inclusion, expander->macros.at};
}

/* A function of its own, so that its buffers stay out of the frames of nested blocks. */
DK_PRINTF(2, 3) static void warn_here(const expander_t *expander, const char *format, ...)
{
    char text[LONGEST_WARNING];
    va_list arguments;
    va_start(arguments, format);
    dk_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    dk_warn(expander->log, "%s: %s", dk_position_place(expander->source, here(expander)).text,
            text);
}

static dsge_status_t begin_reading(expander_t *expander, size_t at, size_t end, bool keeping,
                                   dk_scanner_t *scanner)
{
    dk_macro_budget_t *budget = &expander->macros.budget;
    dk_pool_free(&budget->scratch);
    budget->scratch_bytes = 0;
    budget->keeping = keeping;
    *scanner = dk_scanner(current_text(expander), at, end, DK_DIALECT_MACRO);
    return dk_macro_spend(budget, 1 + (end - at) / BYTES_A_STEP);
}

static dsge_status_t parse_between(expander_t *expander, size_t at, size_t end,
                                   dk_macro_node_t **node)
{
    dk_scanner_t scanner;
    DK_TRY(begin_reading(expander, at, end, false, &scanner));
    DK_TRY(dk_macro_parse(&expander->macros, &scanner, node));
    return dk_macro_expect(&expander->macros, &scanner, "");
}

/* The value of the expression there, as a string that lasts until the next one is read. */
static dsge_status_t text_between(expander_t *expander, size_t at, size_t end,
                                  dk_macro_value_t *text)
{
    dk_macro_node_t *node = NULL;
    DK_TRY(parse_between(expander, at, end, &node));
    DK_TRY(dk_macro_evaluate(&expander->macros, node, text));
    return dk_macro_cast(&expander->macros.budget, *text, DK_MACRO_STRING, text);
}

static dsge_status_t emit(expander_t *expander, const char *text, size_t length, size_t at,
                          bool substituted)
{
    expander->macros.at = at;
    return dk_source_append(expander->source, text, length, here(expander), substituted,
                            expander->log);
}

static size_t closing_brace(const char *text, size_t at, size_t end)
{
    for (bool quoted = false; at < end && (quoted || text[at] != '}'); at++) {
        quoted ^= text[at] == '"';
    }
    return at;
}

static dsge_status_t copy_text(expander_t *expander, size_t from, size_t to)
{
    const char *text = current_text(expander);
    for (size_t at = from; at + 1 < to; at++) {
        if (text[at] != '@' || text[at + 1] != '{') {
            continue;
        }
        DK_TRY(emit(expander, text + from, at - from, from, false));
        const size_t closer = closing_brace(text, at, to);
        expander->macros.at = at;
        if (closer == to) {
            return DK_FAIL(expander->log, DSGE_ERROR_SYNTAX, "this '@{' has no '}'");
        }
        dk_macro_value_t value;
        DK_TRY(text_between(expander, at + 2, closer, &value));
        DK_TRY(emit(expander, value.text, value.count, at, true));
        at = closer;
        from = closer + 1;
    }
    return from < to ? emit(expander, text + from, to - from, from, false) : DSGE_OK;
}

static dsge_status_t define_variable(expander_t *expander, const dk_macro_node_t *name,
                                     const dk_macro_node_t *body)
{
    dk_macros_t *macros = &expander->macros;
    dk_macro_value_t value = dk_macro_real(1);
    if (body != NULL) {
        DK_TRY(dk_macro_evaluate(macros, body, &value));
    }
    dk_macro_binding_t *binding = &macros->bindings[name->name];
    const bool from_options = current_file(expander) == OPTIONS_FILE;
    if (binding->from_options && !from_options) {
        macros->at = name->at;
        warn_here(expander,
                  "this replaces the value given for the macro variable '%s'; put it under "
                  "@#ifndef to make it a default",
                  macros->names.items[name->name]);
    }
    binding->from_options = from_options;
    return dk_macro_bind(macros, name, value);
}

static dsge_status_t run_define(expander_t *expander, const dk_directive_t *directive)
{
    dk_macros_t *macros = &expander->macros;
    dk_scanner_t scanner;
    dk_macro_node_t *head = NULL;
    dk_macro_node_t *body = NULL;
    DK_TRY(begin_reading(expander, directive->argument, directive->end, true, &scanner));
    DK_TRY(dk_macro_parse(macros, &scanner, &head));
    if (head->form != DK_MACRO_NAME && head->form != DK_MACRO_CALL) {
        return DK_FAIL(expander->log, DSGE_ERROR_SYNTAX, "expected '@#define NAME = VALUE'");
    }
    if (scanner.token != DK_TOKEN_END || head->form == DK_MACRO_CALL) {
        DK_TRY(dk_macro_expect(macros, &scanner, "="));
        DK_TRY(dk_macro_parse(macros, &scanner, &body));
        DK_TRY(dk_macro_expect(macros, &scanner, ""));
    }
    if (head->form == DK_MACRO_NAME) {
        return define_variable(expander, head, body);
    }
    macros->bindings[head->name].head = head;
    macros->bindings[head->name].body = body;
    return dk_macro_require_names(macros, head);
}

static dsge_status_t run_file(expander_t *expander, size_t inclusion)
{
    expander->inclusion = inclusion;
    expander->macros.at = 0;
    const size_t file = current_file(expander);
    if (!dk_grow(&expander->directives, &expander->directive_capacity, file + 1,
                 sizeof *expander->directives)) {
        return DK_FAIL_MEMORY(expander->log);
    }
    dk_directives_t *directives = &expander->directives[file];
    if (directives->count == 0) {
        DK_TRY(dk_find_directives(directives, &expander->source->files[file], &expander->macros.at,
                                  expander->log));
    }
    return run_range(expander, 0, 0, directives->count);
}

static dsge_status_t run_include(expander_t *expander, dk_macro_value_t name)
{
    dk_source_t *source = expander->source;
    if (expander->include_depth == DK_MAX_INCLUDE_DEPTH) {
        return DK_FAIL(expander->log, DSGE_ERROR_LIMIT,
                       "@#include nests beyond the limit of %d files; does one include itself?",
                       DK_MAX_INCLUDE_DEPTH);
    }
    const dk_position_t from = here(expander);
    size_t file = 0;
    DK_TRY(dk_macro_spend(&expander->macros.budget,
                          (expander->includer.folders.count + 2) * (STEPS_A_FOLDER + name.count)));
    DK_TRY(dk_includer_read(&expander->includer, source, current_file(expander), name.text,
                            name.count, &file, expander->log));
    DK_TRY(dk_source_add_inclusion(source, file, from, expander->log));
    expander->include_depth++;
    DK_TRY(run_file(expander, source->inclusion_count - 1));
    expander->include_depth--;
    expander->inclusion = from.inclusion;
    const bool ends_line = source->length == 0 || source->text[source->length - 1] == '\n';
    return ends_line ? DSGE_OK : emit(expander, "\n", 1, from.at, true);
}

/* The directives that take one string. */
static dsge_status_t run_with_text(expander_t *expander, const dk_directive_t *directive)
{
    dk_macro_value_t value;
    DK_TRY(text_between(expander, directive->argument, directive->end, &value));
    expander->macros.at = directive->at;
    if (directive->kind == DK_DIRECTIVE_INCLUDE) {
        return run_include(expander, value);
    }
    DK_TRY(dk_macro_spend(&expander->macros.budget, STEPS_A_MESSAGE + value.count));
    if (directive->kind == DK_DIRECTIVE_INCLUDEPATH) {
        return dk_includer_add_folder(&expander->includer, expander->source->files[0].name,
                                      value.text, value.count, expander->log);
    }
    if (directive->kind == DK_DIRECTIVE_ERROR) {
        return DK_FAIL(expander->log, DSGE_ERROR_MODEL, "@#error: %.*s", (int)value.count,
                       value.text);
    }
    warn_here(expander, "@#echo: %.*s", (int)value.count, value.text);
    return DSGE_OK;
}

static dsge_status_t run_body(expander_t *expander, size_t index)
{
    const dk_directive_t *opener = directive_at(expander, index);
    return run_range(expander, opener->end + 1, index + 1, opener->partner);
}

static dsge_status_t run_loop(expander_t *expander, size_t index)
{
    const dk_directive_t *directive = directive_at(expander, index);
    dk_macros_t *macros = &expander->macros;
    dk_scanner_t scanner;
    dk_macro_node_t *loop = NULL;
    dk_macro_value_t items;
    DK_TRY(begin_reading(expander, directive->argument, directive->end, true, &scanner));
    DK_TRY(dk_macro_parse_loop(macros, &scanner, &loop));
    DK_TRY(dk_macro_expect(macros, &scanner, ""));
    DK_TRY(dk_macro_evaluate(macros, loop, &items));
    const dk_macro_node_t *over = loop->first->next;
    if (over->form == DK_MACRO_LIST && over->count == 1 && over->first->form == DK_MACRO_RANGE) {
        macros->at = over->at;
        DK_TRY(dk_macro_spend(&macros->budget, STEPS_A_MESSAGE));
        warn_here(expander,
                  "as from Dynare 4.6 on, [a:b] holds one item, the whole range; write a:b");
    }
    for (size_t i = 0; i < items.count; i++) {
        macros->at = directive->at;
        DK_TRY(dk_macro_bind(macros, loop->first, items.items[i]));
        DK_TRY(run_body(expander, index));
    }
    return DSGE_OK;
}

static dsge_status_t test_branch(expander_t *expander, const dk_directive_t *directive, bool *taken)
{
    dk_macros_t *macros = &expander->macros;
    macros->at = directive->at;
    if (directive->kind == DK_DIRECTIVE_ELSE) {
        dk_scanner_t scanner;
        *taken = true;
        DK_TRY(begin_reading(expander, directive->argument, directive->end, false, &scanner));
        return dk_macro_expect(macros, &scanner, "");
    }
    dk_macro_node_t *node = NULL;
    DK_TRY(parse_between(expander, directive->argument, directive->end, &node));
    dk_macro_node_t asks = {.form = DK_MACRO_DEFINED, .first = node};
    if (directive->kind == DK_DIRECTIVE_IFDEF || directive->kind == DK_DIRECTIVE_IFNDEF) {
        DK_TRY(dk_macro_require_names(macros, &asks));
        node = &asks;
    }
    dk_macro_value_t value;
    DK_TRY(dk_macro_evaluate(macros, node, &value));
    DK_TRY(dk_macro_truth(&macros->budget, value, taken));
    *taken ^= directive->kind == DK_DIRECTIVE_IFNDEF;
    return DSGE_OK;
}

/* Leaves `*index` on the @#endif. */
static dsge_status_t run_branches(expander_t *expander, size_t *index)
{
    bool taken = false;
    for (const dk_directive_t *branch = directive_at(expander, *index);
         branch->kind != DK_DIRECTIVE_ENDIF; branch = directive_at(expander, *index)) {
        DK_TRY(dk_macro_spend(&expander->macros.budget, 1));
        if (!taken) {
            DK_TRY(test_branch(expander, branch, &taken));
            DK_TRY(taken ? run_body(expander, *index) : DSGE_OK);
        }
        *index = branch->partner;
    }
    return DSGE_OK;
}

/* Leaves `*index` on the last directive of a block. */
static dsge_status_t run_directive(expander_t *expander, size_t *index)
{
    const dk_directive_t *directive = directive_at(expander, *index);
    expander->macros.at = directive->at;
    DK_TRY(dk_macro_spend(&expander->macros.budget, 1));
    switch (directive->kind) {
    case DK_DIRECTIVE_DEFINE:
        return run_define(expander, directive);
    case DK_DIRECTIVE_FOR:
        DK_TRY(run_loop(expander, *index));
        *index = directive->partner;
        return DSGE_OK;
    case DK_DIRECTIVE_IF:
    case DK_DIRECTIVE_IFDEF:
    case DK_DIRECTIVE_IFNDEF:
        return run_branches(expander, index);
    case DK_DIRECTIVE_ECHOMACROVARS:
    case DK_DIRECTIVE_LINE:
        return DSGE_OK;
    default:
        return run_with_text(expander, directive);
    }
}

/* Expands from the byte `from`, which the directive `first` follows, up to the directive `last`. */
static dsge_status_t run_range(expander_t *expander, size_t from, size_t first, size_t last)
{
    DK_TRY(dk_macro_descend(&expander->macros.budget));
    for (size_t i = first; i < last; i++) {
        DK_TRY(copy_text(expander, from, directive_at(expander, i)->line));
        DK_TRY(run_directive(expander, &i));
        from = directive_at(expander, i)->end + 1;
    }
    expander->macros.budget.depth--;
    const size_t file = current_file(expander);
    return copy_text(expander, from,
                     last < expander->directives[file].count
                         ? directive_at(expander, last)->line
                         : expander->source->files[file].length);
}

/* The -D and -I of a first line such as "// --+ options: -Dn=2, nostrict +--". */
static const char **first_line_options(dk_pool_t *pool, const dk_source_file_t *file, size_t *count)
{
    *count = 0;
    const size_t end = dk_line_end(file->text, 0, file->length);
    const bool is_comment = end < LONGEST_OPTIONS_LINE && dk_skip_comment(file->text, 0, end) > 0;
    char *line = dk_pool_text_n(pool, file->text, is_comment ? end : 0);
    char *opener = line == NULL ? NULL : strstr(line, "--+");
    char *list = opener == NULL ? NULL : strstr(opener, "options:");
    char *closer = list == NULL ? NULL : strstr(list, "+--");
    if (closer == NULL) {
        return NULL;
    }
    *closer = '\0';
    return dk_split_list(pool, list + strlen("options:"), count);
}

static const char *add_define(dk_pool_t *pool, const char *script, const char *line, size_t length)
{
    const bool is_blank = strspn(line, " \t\r") >= length;
    return script == NULL || is_blank
               ? script
               : dk_pool_format(pool, "%s@#define %.*s\n", script, (int)length, line);
}

/* Options become a file of directives that runs before the model's. */
static dsge_status_t add_options_file(expander_t *expander, const dsge_options_t *options)
{
    dk_pool_t *pool = &expander->macros.budget.scratch;
    dk_source_t *source = expander->source;
    for (const char *line = dk_option_text(options, "include_path", ""); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        DK_TRY(dk_includer_add_folder(&expander->includer, "", line, length, expander->log));
        line += length + (line[length] != '\0');
    }
    const char *script = "";
    size_t count = 0;
    const char **words = first_line_options(pool, &source->files[0], &count);
    for (size_t i = 0; i < count; i++) {
        if (strncmp(words[i], "-D", 2) == 0) {
            script = add_define(pool, script, words[i] + 2, strlen(words[i] + 2));
        } else if (strncmp(words[i], "-I", 2) == 0) {
            DK_TRY(dk_includer_add_folder(&expander->includer, source->files[0].name, words[i] + 2,
                                          strlen(words[i] + 2), expander->log));
        }
    }
    for (const char *line = dk_option_text(options, "defines", ""); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        script = add_define(pool, script, line, length);
        line += length + (line[length] != '\0');
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(expander->log);
    }
    return dk_source_add_file(source, "(defines)", script, strlen(script), expander->log);
}

/* The expanded text must read back as itself. */
static dsge_status_t refuse_leftover_macros(const dk_source_t *source, dsge_log_t *log)
{
    bool begins_line = true;
    for (const char *c = source->text; *c != '\0'; c++) {
        if (c[0] == '@' && (c[1] == '{' || (c[1] == '#' && begins_line))) {
            dk_log_error(log, "a macro cannot expand to another macro");
            dk_source_locate(source, (size_t)(c - source->text), log);
            return DSGE_ERROR_SYNTAX;
        }
        begins_line = *c == '\n' || (begins_line && dk_is_space(*c));
    }
    return DSGE_OK;
}

static dsge_status_t expand(expander_t *expander, const dsge_options_t *options)
{
    const dk_position_t nowhere = {DK_NONE, 0};
    DK_TRY(add_options_file(expander, options));
    DK_TRY(dk_source_add_inclusion(expander->source, 0, nowhere, expander->log));
    DK_TRY(dk_source_add_inclusion(expander->source, OPTIONS_FILE, nowhere, expander->log));
    DK_TRY(emit(expander, "", 0, 0, false));
    dsge_status_t status = run_file(expander, OPTIONS_FILE);
    if (status == DSGE_OK) {
        status = run_file(expander, 0);
    }
    if (status != DSGE_OK && status != DSGE_ERROR_MEMORY) {
        dk_position_locate(expander->source, here(expander), expander->log);
    }
    return status == DSGE_OK ? refuse_leftover_macros(expander->source, expander->log) : status;
}

dsge_status_t dk_expand(dk_source_t *source, const char *bytes, size_t length, const char *path,
                        const dsge_options_t *options, dsge_log_t *log)
{
    DK_TRY(dk_source_add_file(source, path, bytes, length, log));
    expander_t expander = {
        .source = source, .log = log, .macros.budget.log = log, .includer.options = options};
    const dsge_status_t status = expand(&expander, options);
    for (size_t i = 0; i < expander.directive_capacity; i++) {
        free(expander.directives[i].items);
    }
    free(expander.directives);
    dk_includer_free(&expander.includer);
    dk_pool_free(&expander.macros.budget.kept);
    dk_pool_free(&expander.macros.budget.scratch);
    dk_names_free(&expander.macros.names);
    free(expander.macros.bindings);
    return status;
}
