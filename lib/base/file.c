#include "base/file.h"

#include <errno.h>
#include <locale.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_CHUNK = 1 << 16,
    REPLACEMENT_CHARACTER = 0xFFFD
};

dsge_status_t dk_fail_file(dsge_log_t *log, const char *action, const char *path, int error)
{
    if (error == ENOMEM) {
        return DK_FAIL_MEMORY(log);
    }
    /* The host's locale would give the reason in another language, and perhaps not in UTF-8. */
    char reason[128] = "unknown cause";
    locale_t previous = uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
    (void)strerror_r(error, reason, sizeof reason);
    freelocale(uselocale(previous));
    return DK_FAIL(log, DSGE_ERROR_FILE, "cannot %s '%s': %s", action, path, reason);
}

static dsge_status_t read_stream(dk_bytes_t *out, FILE *file, const char *path, size_t limit,
                                 dsge_log_t *log)
{
    size_t capacity = 0;
    size_t got = 0;
    do {
        if (!dk_grow(&out->bytes, &capacity, out->length + READ_CHUNK + 1, 1)) {
            return DK_FAIL_MEMORY(log);
        }
        got = fread(out->bytes + out->length, 1, READ_CHUNK, file);
        out->length += got;
        if (out->length > limit) {
            return DK_FAIL(log, DSGE_ERROR_LIMIT, "%s: the file is over the limit of %zu MiB", path,
                           limit >> 20);
        }
    } while (got == READ_CHUNK);
    return ferror(file) ? dk_fail_file(log, "read", path, errno) : DSGE_OK;
}

dsge_status_t dk_file_read(dk_bytes_t *out, const char *path, size_t limit, dsge_log_t *log)
{
    *out = (dk_bytes_t){0};
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return dk_fail_file(log, "open", path, errno);
    }
    const dsge_status_t status = read_stream(out, file, path, limit, log);
    (void)fclose(file);
    if (status != DSGE_OK) {
        free(out->bytes);
        *out = (dk_bytes_t){0};
    }
    return status;
}

static void put_character(dk_bytes_t *out, uint32_t code)
{
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out->bytes[out->length++] = (char)(leads[trailing] | (code >> (6 * trailing)));
    while (trailing-- > 0) {
        out->bytes[out->length++] = (char)(0x80 | ((code >> (6 * trailing)) & 0x3F));
    }
}

/* Of the valid character that starts `left` > 0 bytes, or 0. RFC 3629, section 4. */
static size_t utf8_length(const unsigned char *at, size_t left)
{
    if (at[0] < 0x80) {
        return 1;
    }
    const size_t length = 2U + (at[0] >= 0xE0) + (at[0] >= 0xF0);
    if (at[0] < 0xC2 || at[0] > 0xF4 || length > left) {
        return 0;
    }
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    const bool overlong = (at[0] == 0xE0 && at[1] < 0xA0) || (at[0] == 0xF0 && at[1] < 0x90);
    const bool no_character = (at[0] == 0xED && at[1] > 0x9F) || (at[0] == 0xF4 && at[1] > 0x8F);
    return overlong || no_character ? 0 : length;
}

void dk_mend_utf8(char *text)
{
    const size_t length = strlen(text);
    for (size_t at = 0; at < length;) {
        const size_t valid = utf8_length((const unsigned char *)text + at, length - at);
        if (valid == 0) {
            text[at++] = '?';
        }
        at += valid;
    }
}

/* Files that were edited on several systems mix the two, so each character is judged alone. */
static void from_utf8_or_windows_1252(dk_bytes_t *out, const unsigned char *bytes, size_t length)
{
    static const uint16_t from_0x80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    for (size_t at = 0; at < length;) {
        const size_t valid = utf8_length(bytes + at, length - at);
        if (valid == 0) {
            put_character(out, bytes[at] < 0xA0 ? from_0x80[bytes[at] - 0x80] : bytes[at]);
            at++;
        }
        for (size_t i = 0; i < valid; i++) {
            out->bytes[out->length++] = (char)bytes[at++];
        }
    }
}

static uint32_t utf16_unit(const unsigned char *at, bool big_endian)
{
    return (uint32_t)at[!big_endian] << 8 | at[big_endian];
}

static void from_utf16(dk_bytes_t *out, const unsigned char *bytes, size_t length, bool big_endian)
{
    for (size_t at = 0; at + 1 < length; at += 2) {
        uint32_t code = utf16_unit(bytes + at, big_endian);
        const uint32_t next = at + 3 < length ? utf16_unit(bytes + at + 2, big_endian) : 0;
        if ((code & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            at += 2;
        } else if ((code & 0xF800) == 0xD800) {
            code = REPLACEMENT_CHARACTER;
        }
        if (at > 0 || code != 0xFEFF) {
            put_character(out, code);
        }
    }
    if (length % 2 != 0) {
        put_character(out, REPLACEMENT_CHARACTER);
    }
}

/* Without a byte order mark, UTF-16 shows by the zero half of its first two characters. */
static bool is_utf16(const unsigned char *bytes, size_t length, bool big_endian)
{
    if (length >= 2 && utf16_unit(bytes, big_endian) == 0xFEFF) {
        return true;
    }
    return length >= 4 && utf16_unit(bytes, big_endian) - 1 < 0xFF &&
           utf16_unit(bytes + 2, big_endian) - 1 < 0xFF;
}

dsge_status_t dk_decode_text(dk_bytes_t *out, const char *bytes, size_t length, dsge_log_t *log)
{
    *out = (dk_bytes_t){length < SIZE_MAX / 4 ? malloc(3 * length + 1) : NULL, 0};
    if (out->bytes == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    const unsigned char *raw = (const unsigned char *)bytes;
    if (is_utf16(raw, length, false)) {
        from_utf16(out, raw, length, false);
    } else if (is_utf16(raw, length, true)) {
        from_utf16(out, raw, length, true);
    } else if (length >= 3 && memcmp(raw, "\xEF\xBB\xBF", 3) == 0) {
        from_utf8_or_windows_1252(out, raw + 3, length - 3);
    } else {
        from_utf8_or_windows_1252(out, raw, length);
    }
    out->bytes[out->length] = '\0';
    return DSGE_OK;
}
