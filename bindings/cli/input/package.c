#include "input/package.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PART_BYTES = 256 << 20,
    CHUNK = 1 << 14
};

typedef struct walk {
    xml_reader_t reader;
    dsge_status_t status;
    char *text;
    size_t length, capacity;
} walk_t;

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon == NULL ? name : colon + 1;
}

const char *attribute(const char **attributes, const char *name)
{
    for (; attributes[0] != NULL; attributes += 2) {
        if (strcmp(without_prefix(attributes[0]), name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

static void on_open(void *context, const char *element, const char **attributes)
{
    walk_t *walk = context;
    walk->length = 0;
    if (walk->status == DSGE_OK) {
        walk->status = walk->reader.open(walk->reader.context, without_prefix(element), attributes);
    }
}

static void on_text(void *context, const char *text, int length)
{
    walk_t *walk = context;
    if (!dk_grow(&walk->text, &walk->capacity, walk->length + (size_t)length + 1, 1)) {
        walk->status = REFUSE_MEMORY();
        return;
    }
    memcpy(walk->text + walk->length, text, (size_t)length);
    walk->length += (size_t)length;
    walk->text[walk->length] = '\0';
}

static void on_close(void *context, const char *element)
{
    walk_t *walk = context;
    if (walk->status == DSGE_OK && walk->reader.close != NULL) {
        walk->status = walk->reader.close(walk->reader.context, without_prefix(element),
                                          walk->length == 0 ? "" : walk->text);
    }
    walk->length = 0;
}

static dsge_status_t feed(XML_Parser parser, zip_file_t *file, const walk_t *walk, const char *path,
                          const char *part)
{
    char chunk[CHUNK];
    zip_int64_t got = 1;
    for (zip_int64_t total = 0; got > 0 && walk->status == DSGE_OK; total += got) {
        if (total > MAX_PART_BYTES) {
            return REFUSE(DSGE_ERROR_LIMIT, "%s: %s unpacks to more than the limit of %d MiB", path,
                          part, MAX_PART_BYTES >> 20);
        }
        got = zip_fread(file, chunk, sizeof chunk);
        if (got < 0 || XML_Parse(parser, chunk, (int)got, got == 0) != XML_STATUS_OK) {
            return REFUSE(DSGE_ERROR_DATA, "%s: %s is damaged: %s", path, part,
                          got < 0 ? zip_file_strerror(file)
                                  : XML_ErrorString(XML_GetErrorCode(parser)));
        }
    }
    return walk->status;
}

dsge_status_t read_part(zip_t *package, const char *path, const char *part, xml_reader_t reader)
{
    if (zip_name_locate(package, part, ZIP_FL_NOCASE) < 0) {
        return DSGE_OK;
    }
    zip_file_t *file = zip_fopen(package, part, ZIP_FL_NOCASE);
    if (file == NULL) {
        return REFUSE(DSGE_ERROR_DATA, "%s: cannot unpack %s: %s", path, part,
                      zip_strerror(package));
    }
    walk_t walk = {.reader = reader};
    XML_Parser parser = XML_ParserCreate(NULL);
    dsge_status_t status = parser == NULL ? REFUSE_MEMORY() : DSGE_OK;
    if (parser != NULL) {
        XML_SetUserData(parser, &walk);
        XML_SetElementHandler(parser, on_open, on_close);
        XML_SetCharacterDataHandler(parser, on_text);
        status = feed(parser, file, &walk, path, part);
        XML_ParserFree(parser);
    }
    free(walk.text);
    zip_fclose(file);
    return status;
}
