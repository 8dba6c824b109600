#include "language/source.h"

#include "base/file.h"
#include "language/quota.h"
#include <stdlib.h>
#include <string.h>

enum {
    EXCERPT_REACH = 80,    /* bytes shown on each side of the caret */
    COUNTED_COLUMNS = 1000 /* beyond it columns count bytes, or one long line would be quadratic */
};

void dk_source_free(dk_source_t *source)
{
    for (size_t i = 0; i < source->file_count; i++) {
        free(source->files[i].text);
    }
    free(source->text);
    free(source->files);
    free(source->inclusions);
    free(source->origins);
    dk_pool_free(&source->pool);
    *source = (dk_source_t){0};
}

size_t dk_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash - path) + 1;
}

/* A lone CR is a blank, as in Dynare, unless it is how the file ends most of its lines. */
static void unify_line_ends(dk_source_file_t *file)
{
    char *text = file->text;
    size_t feeds = 0;
    size_t returns = 0;
    for (size_t i = 0; i < file->length; i++) {
        feeds += text[i] == '\n';
        returns += text[i] == '\r' && text[i + 1] != '\n';
    }
    size_t kept = 0;
    for (size_t i = 0; i < file->length; i++) {
        if (text[i] == '\0' || text[i] == '\x1A') { /* padding, and the end-of-file mark of DOS */
            text[kept++] = ' ';
        } else if (text[i] != '\r') {
            text[kept++] = text[i];
        } else if (text[i + 1] != '\n') {
            text[kept++] = returns > feeds ? '\n' : ' ';
        }
    }
    text[kept] = '\0';
    file->length = kept;
    file->line_count = 1 + feeds + (returns > feeds ? returns : 0);
}

dsge_status_t dk_source_add_file(dk_source_t *source, const char *name, const char *bytes,
                                 size_t length, dsge_log_t *log)
{
    if (length > DK_MAX_TEXT_BYTES - source->file_bytes) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "%s: the model's files are over the limit of %d MiB",
                       name, DK_MAX_TEXT_BYTES >> 20);
    }
    source->file_bytes += length;
    if (!dk_grow(&source->files, &source->file_capacity, source->file_count + 1,
                 sizeof *source->files)) {
        return DK_FAIL_MEMORY(log);
    }
    dk_bytes_t decoded;
    DK_TRY(dk_decode_text(&decoded, bytes, length, log));
    dk_source_file_t *file = &source->files[source->file_count++];
    *file = (dk_source_file_t){.text = decoded.bytes, .length = decoded.length};
    unify_line_ends(file);
    file->name = dk_pool_text(&source->pool, name);
    file->line_starts = DK_NEW(&source->pool, uint32_t, file->line_count);
    if (source->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0, line = 1; i < file->length; i++) {
        if (file->text[i] == '\n') {
            file->line_starts[line++] = (uint32_t)i + 1;
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_source_add_inclusion(dk_source_t *source, size_t file, dk_position_t from,
                                      dsge_log_t *log)
{
    if (source->inclusion_count > DK_MAX_INCLUSIONS) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "over the limit of %d inclusions", DK_MAX_INCLUSIONS);
    }
    if (!dk_grow(&source->inclusions, &source->inclusion_capacity, source->inclusion_count + 1,
                 sizeof *source->inclusions)) {
        return DK_FAIL_MEMORY(log);
    }
    source->inclusions[source->inclusion_count++] = (dk_inclusion_t){file, from};
    return DSGE_OK;
}

dsge_status_t dk_source_append(dk_source_t *source, const char *text, size_t length,
                               dk_position_t origin, bool substituted, dsge_log_t *log)
{
    if (length > DK_MAX_TEXT_BYTES - source->length ||
        source->origin_count > DK_MAX_MACRO_BYTES / sizeof(dk_origin_t)) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "macro expansion is over the limit of %d MiB",
                       DK_MAX_TEXT_BYTES >> 20);
    }
    if (!dk_grow(&source->text, &source->capacity, source->length + length + 1, 1) ||
        !dk_grow(&source->origins, &source->origin_capacity, source->origin_count + 1,
                 sizeof *source->origins)) {
        return DK_FAIL_MEMORY(log);
    }
    if (length > 0 || source->origin_count == 0) {
        source->origins[source->origin_count++] = (dk_origin_t){
            (uint32_t)source->length, (uint32_t)origin.inclusion, (uint32_t)origin.at, substituted};
    }
    memcpy(source->text + source->length, text, length);
    source->length += length;
    return DSGE_OK;
}

/* The last of the sorted items whose first member, a uint32_t, is at most `key`. */
static size_t last_not_above(const void *items, size_t count, size_t size, size_t key)
{
    size_t low = 0;
    while (count - low > 1) {
        const size_t middle = low + (count - low) / 2;
        uint32_t value = 0;
        memcpy(&value, (const char *)items + middle * size, sizeof value);
        if (value <= key) {
            low = middle;
        } else {
            count = middle;
        }
    }
    return low;
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static const dk_source_file_t *file_at(const dk_source_t *source, dk_position_t position)
{
    return &source->files[source->inclusions[position.inclusion].file];
}

dk_place_t dk_position_place(const dk_source_t *source, dk_position_t position)
{
    const dk_source_file_t *file = file_at(source, position);
    const size_t line =
        last_not_above(file->line_starts, file->line_count, sizeof(uint32_t), position.at);
    const size_t start = file->line_starts[line];
    size_t column = position.at - start + 1;
    for (size_t i = start; i < position.at && position.at - start < COUNTED_COLUMNS; i++) {
        column -= continues_character(file->text[i]);
    }
    dk_place_t place;
    const char *name = file->name;
    const size_t room = sizeof place.text - sizeof ":4294967296:4294967296";
    if (strlen(name) > room) {
        name += strlen(name) - room;
        while (continues_character(*name)) {
            name++;
        }
    }
    dk_format(place.text, sizeof place.text, "%s:%zu:%zu", name, line + 1, column);
    return place;
}

static size_t origin_of(const dk_source_t *source, size_t offset)
{
    return last_not_above(source->origins, source->origin_count, sizeof(dk_origin_t), offset);
}

static dk_position_t position_of(const dk_source_t *source, size_t offset)
{
    const dk_origin_t *origin = &source->origins[origin_of(source, offset)];
    const size_t within = origin->substituted ? 0 : offset - origin->offset;
    return (dk_position_t){origin->inclusion, origin->at + within};
}

dk_place_t dk_source_place(const dk_source_t *source, size_t offset)
{
    return dk_position_place(source, position_of(source, offset));
}

typedef struct excerpt {
    size_t begin, end;
    char line[2 * EXCERPT_REACH + 8], indent[EXCERPT_REACH + 4];
} excerpt_t;

/* Tabs and control characters become blanks, so that the caret lines up and a terminal is safe. */
static excerpt_t excerpt_around(const char *text, size_t at)
{
    excerpt_t excerpt = {.begin = at, .end = at};
    while (excerpt.begin > 0 && text[excerpt.begin - 1] != '\n' &&
           at - excerpt.begin < EXCERPT_REACH) {
        excerpt.begin--;
    }
    while (excerpt.begin < at && continues_character(text[excerpt.begin])) {
        excerpt.begin++;
    }
    while (text[excerpt.end] != '\0' && text[excerpt.end] != '\n' &&
           excerpt.end - at < EXCERPT_REACH) {
        excerpt.end++;
    }
    while (excerpt.end > at && continues_character(text[excerpt.end])) {
        excerpt.end--;
    }
    for (size_t i = excerpt.begin, width = 0; i < excerpt.end; i++) {
        excerpt.line[i - excerpt.begin] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
        if (i < at && !continues_character(text[i])) {
            excerpt.indent[width++] = ' ';
        }
    }
    return excerpt;
}

static void show_line(const dk_source_t *source, dk_position_t position, dsge_log_t *log)
{
    const excerpt_t excerpt = excerpt_around(file_at(source, position)->text, position.at);
    dk_log_prefix(log, "%s: ", dk_position_place(source, position).text);
    dk_log_append(log, "\n    %s\n    %s^", excerpt.line, excerpt.indent);
}

static void show_inclusions(const dk_source_t *source, dk_position_t position, dsge_log_t *log)
{
    for (dk_position_t from = source->inclusions[position.inclusion].from;
         from.inclusion != DK_NONE; from = source->inclusions[from.inclusion].from) {
        dk_log_append(log, "\n  included from %s", dk_position_place(source, from).text);
    }
}

void dk_position_locate(const dk_source_t *source, dk_position_t position, dsge_log_t *log)
{
    show_line(source, position, log);
    show_inclusions(source, position, log);
}

void dk_source_locate(const dk_source_t *source, size_t offset, dsge_log_t *log)
{
    const dk_position_t position = position_of(source, offset);
    show_line(source, position, log);
    const excerpt_t expanded = excerpt_around(source->text, offset);
    for (size_t i = origin_of(source, expanded.begin);
         i < source->origin_count && source->origins[i].offset < expanded.end; i++) {
        if (source->origins[i].substituted) {
            dk_log_append(log, "\n  which expands to\n    %s\n    %s^", expanded.line,
                          expanded.indent);
            break;
        }
    }
    show_inclusions(source, position, log);
}
