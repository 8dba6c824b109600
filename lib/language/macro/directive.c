#include "language/macro/directive.h"

#include "language/quota.h"
#include "language/scanner.h"

static const char *const words[] = {"define",        "include", "includepath", "echo",  "error",
                                    "echomacrovars", "line",    "for",         "if",    "ifdef",
                                    "ifndef",        "elseif",  "else",        "endif", "endfor"};

static size_t skip_spaces(const char *text, size_t at)
{
    while (text[at] != '\n' && dk_is_space(text[at])) {
        at++;
    }
    return at;
}

/* Two backslashes, with at most a comment after them, carry a directive over to the next line. */
static bool is_continued(const char *text, size_t at, size_t end)
{
    for (; at < end && !(text[at] == '/' && text[at + 1] == '/'); at++) {
        if (text[at] == '\\' && text[at + 1] == '\\') {
            const size_t rest = skip_spaces(text, at + 2);
            if (rest == end || (text[rest] == '/' && text[rest + 1] == '/')) {
                return true;
            }
        }
    }
    return false;
}

static dsge_status_t read_directive(dk_directive_t *directive, const dk_source_file_t *file,
                                    dsge_log_t *log)
{
    const char *text = file->text;
    size_t line = directive->at;
    size_t end = dk_line_end(text, line, file->length);
    while (end < file->length && is_continued(text, line, end)) {
        line = end + 1;
        end = dk_line_end(text, line, file->length);
    }
    const dk_scanner_t scanner = dk_scanner(text, directive->at + 2, end, DK_DIALECT_MACRO);
    directive->argument = (uint32_t)dk_span_end(scanner.span);
    directive->end = (uint32_t)end;
    for (size_t kind = 0; kind < DK_COUNT(words); kind++) {
        if (dk_sees(&scanner, words[kind])) {
            directive->kind = (dk_directive_kind_t)kind;
            return DSGE_OK;
        }
    }
    char word[32] = "";
    if (scanner.token == DK_TOKEN_NAME) {
        dk_format(word, sizeof word, "%.*s", DK_SPAN_TEXT(text, scanner.span));
    }
    dk_log_error(log, "unknown macro directive '@#%s'", word);
    dk_log_suggest(log, word, words, DK_COUNT(words));
    return DSGE_ERROR_SYNTAX;
}

/* The directives whose partners are still to come. */
typedef struct open_blocks {
    uint32_t items[DK_MAX_NESTING];
    size_t count;
} open_blocks_t;

static bool may_follow(dk_directive_kind_t kind, dk_directive_kind_t opener)
{
    if (kind == DK_DIRECTIVE_ENDFOR || opener == DK_DIRECTIVE_FOR) {
        return kind == DK_DIRECTIVE_ENDFOR && opener == DK_DIRECTIVE_FOR;
    }
    return kind == DK_DIRECTIVE_ENDIF || opener != DK_DIRECTIVE_ELSE;
}

static dsge_status_t pair_last(dk_directives_t *all, open_blocks_t *open, dsge_log_t *log)
{
    const uint32_t last = (uint32_t)all->count - 1;
    const dk_directive_kind_t kind = all->items[last].kind;
    if (kind >= DK_DIRECTIVE_ELSEIF) {
        if (open->count == 0) {
            return DK_FAIL(log, DSGE_ERROR_SYNTAX, "@#%s has no @#%s before it", words[kind],
                           kind == DK_DIRECTIVE_ENDFOR ? "for" : "if");
        }
        dk_directive_t *opener = &all->items[open->items[--open->count]];
        if (!may_follow(kind, opener->kind)) {
            return DK_FAIL(log, DSGE_ERROR_SYNTAX, "@#%s cannot follow @#%s", words[kind],
                           words[opener->kind]);
        }
        opener->partner = last;
    }
    if (kind >= DK_DIRECTIVE_FOR && kind <= DK_DIRECTIVE_ELSE) {
        if (open->count == DK_MAX_NESTING) {
            return DK_FAIL(log, DSGE_ERROR_LIMIT, "macro blocks nest beyond the limit of %d levels",
                           DK_MAX_NESTING);
        }
        open->items[open->count++] = last;
    }
    return DSGE_OK;
}

dsge_status_t dk_find_directives(dk_directives_t *out, const dk_source_file_t *file, size_t *at,
                                 dsge_log_t *log)
{
    open_blocks_t open = {0};
    for (size_t line = 0; line < file->length;) {
        *at = skip_spaces(file->text, line);
        if (file->text[*at] != '@' || file->text[*at + 1] != '#') {
            line = dk_line_end(file->text, line, file->length) + 1;
            continue;
        }
        if (!dk_grow(&out->items, &out->capacity, out->count + 1, sizeof *out->items)) {
            return DK_FAIL_MEMORY(log);
        }
        dk_directive_t *directive = &out->items[out->count++];
        *directive = (dk_directive_t){.line = (uint32_t)line, .at = (uint32_t)*at};
        DK_TRY(read_directive(directive, file, log));
        DK_TRY(pair_last(out, &open, log));
        line = directive->end + 1;
    }
    if (open.count > 0) {
        const dk_directive_t *opener = &out->items[open.items[open.count - 1]];
        *at = opener->at;
        return DK_FAIL(log, DSGE_ERROR_SYNTAX, "this @#%s has no @#end%s", words[opener->kind],
                       opener->kind == DK_DIRECTIVE_FOR ? "for" : "if");
    }
    return DSGE_OK;
}
