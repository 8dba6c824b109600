/* .m files of plain assignments, x = [...];. Nothing in them is run. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/workspace.h"

enum {
    MAX_SCRIPT_BYTES = 64 << 20,
    LONGEST_NAME = 128
};

typedef struct script {
    const char *path, *at;
    size_t line;
    workspace_t workspace;
    double *numbers;
    size_t count, capacity;
} script_t;

static bool at_line_end(const script_t *script)
{
    return *script->at == '\n' || *script->at == '\r';
}

static void advance(script_t *script)
{
    script->line += script->at[0] == '\n' || (script->at[0] == '\r' && script->at[1] != '\n');
    script->at += *script->at != '\0';
}

/* %{ and %} each stand alone on a line, and nest. */
static int block_comment_mark(const char *at)
{
    if (at[0] != '%' || (at[1] != '{' && at[1] != '}') ||
        strchr("\r\n", at[2 + strspn(at + 2, " \t")]) == NULL) {
        return 0;
    }
    return at[1] == '{' ? 1 : -1;
}

static void skip_comment(script_t *script)
{
    int depth = block_comment_mark(script->at) > 0;
    script->at += strcspn(script->at, "\r\n");
    while (depth > 0 && *script->at != '\0') {
        advance(script);
        script->at += strspn(script->at, " \t");
        depth += block_comment_mark(script->at);
        script->at += strcspn(script->at, "\r\n");
    }
}

/* Stops at a line end, unless it is continued by three dots. */
static void skip_blanks(script_t *script)
{
    for (;;) {
        script->at += strspn(script->at, " \t");
        if (*script->at == '%' || *script->at == '#') {
            skip_comment(script);
        } else if (strncmp(script->at, "...", 3) == 0) {
            script->at += strcspn(script->at, "\r\n");
            script->at += script->at[0] == '\r' && script->at[1] == '\n';
            advance(script);
        } else {
            return;
        }
    }
}

static dsge_status_t refuse_here(const script_t *script)
{
    const size_t length = strcspn(script->at, "\r\n");
    return REFUSE(DSGE_ERROR_DATA,
                  "%s:%zu: cannot read '%.*s': only lines such as x = [1; 2; 3]; are read, and "
                  "nothing is run",
                  script->path, script->line, (int)(length < 60 ? length : 60), script->at);
}

static dsge_status_t read_number(script_t *script)
{
    size_t length = strcspn(script->at, " \t\r\n,;]%");
    length -= length > 3 && strncmp(script->at + length - 3, "...", 3) == 0 ? 3 : 0;
    double value = NAN;
    if (!dk_parse_number(script->at, length, &value) &&
        !(length == 2 && strncmp(script->at, "NA", 2) == 0)) {
        return refuse_here(script);
    }
    if (!dk_grow(&script->numbers, &script->capacity, script->count + 1, sizeof value)) {
        return REFUSE_MEMORY();
    }
    script->numbers[script->count++] = value;
    script->at += length;
    return DSGE_OK;
}

static dsge_status_t read_vector(script_t *script, const char *name)
{
    size_t rows = 0;
    bool row_is_begun = false;
    for (advance(script), skip_blanks(script); *script->at != ']'; skip_blanks(script)) {
        if (*script->at == ',' || *script->at == ';' || at_line_end(script)) {
            row_is_begun &= *script->at == ',';
            advance(script);
            continue;
        }
        TRY(read_number(script));
        rows += !row_is_begun;
        row_is_begun = true;
        if (rows > 1 && script->count > rows) {
            return REFUSE(DSGE_ERROR_DATA,
                          "%s:%zu: '%s' is a matrix, but each series needs a vector of its own",
                          script->path, script->line, name);
        }
    }
    script->at += 1 + (script->at[1] == '\'');
    return DSGE_OK;
}

/* Dynare's dseries files also hold INIT__ = '1990Q1', and lists such as NAMES__ = {...}. */
static dsge_status_t read_annotation(script_t *script, const char *name)
{
    const char *start = script->at;
    const char closing = *start == '{' ? '}' : '\'';
    for (advance(script); *script->at != closing; advance(script)) {
        if (*script->at == '\0') {
            return refuse_here(script);
        }
    }
    if (strcmp(name, "INIT__") == 0) {
        script->workspace.first_date =
            dk_pool_text_n(&script->workspace.pool, start + 1, (size_t)(script->at - start) - 1);
    }
    script->at++;
    return DSGE_OK;
}

static dsge_status_t read_assignment(script_t *script)
{
    const script_t start = *script;
    char name[LONGEST_NAME] = "";
    for (size_t n = 0; n + 1 < sizeof name && (dk_is_letter(*script->at) ||
                                               dk_is_digit(*script->at) || *script->at == '_');
         n++) {
        name[n] = *script->at++;
    }
    skip_blanks(script);
    if (!dk_is_letter(name[0]) || *script->at != '=') {
        return refuse_here(&start);
    }
    advance(script);
    skip_blanks(script);
    if (*script->at == '{' || *script->at == '\'') {
        return read_annotation(script, name);
    }
    script->count = 0;
    TRY(*script->at == '[' ? read_vector(script, name) : read_number(script));
    double *values = workspace_add(&script->workspace, name, script->count);
    if (values == NULL) {
        return REFUSE_MEMORY();
    }
    for (size_t i = 0; i < script->count; i++) {
        values[i] = script->numbers[i];
    }
    return DSGE_OK;
}

static dsge_status_t read_assignments(script_t *script)
{
    script->at += strncmp(script->at, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    bool may_begin = true;
    for (skip_blanks(script); *script->at != '\0'; skip_blanks(script)) {
        const bool ends_statement = *script->at == ';' || *script->at == ',' || at_line_end(script);
        if (ends_statement) {
            advance(script);
        } else {
            TRY(may_begin ? read_assignment(script) : refuse_here(script));
        }
        may_begin = ends_statement;
    }
    return DSGE_OK;
}

static dsge_status_t load_text(const char **text, dk_pool_t *pool, const char *path)
{
    char *bytes = DK_NEW(pool, char, MAX_SCRIPT_BYTES + 1);
    FILE *file = bytes == NULL ? NULL : fopen(path, "rb");
    if (file == NULL) {
        return REFUSE(DSGE_ERROR_FILE, "cannot open '%s': %s", path, strerror(errno));
    }
    const size_t length = fread(bytes, 1, MAX_SCRIPT_BYTES, file);
    const bool is_whole = feof(file) != 0;
    fclose(file);
    if (!is_whole || strlen(bytes) < length) {
        return REFUSE(DSGE_ERROR_DATA, "%s: this is not plain text of at most %d MiB", path,
                      MAX_SCRIPT_BYTES >> 20);
    }
    *text = bytes;
    return DSGE_OK;
}

dsge_status_t read_script(dsge_data_t **out, const data_request_t *request)
{
    script_t script = {.path = request->path, .line = 1};
    dsge_status_t status = load_text(&script.at, &script.workspace.pool, request->path);
    if (status == DSGE_OK) {
        status = read_assignments(&script);
    }
    free(script.numbers);
    return workspace_finish(out, &script.workspace, request, status);
}
