#include "cli/data/line_reader.h"

#include <inttypes.h>
#include <string.h>

bool gp_lines_start(gp_line_reader *lines, gp_source *source, gp_error *error) {
    static const struct {
        const char *bytes;
        size_t length, unit;
        bool big_endian;
    } marks[] = {
        {"\xEF\xBB\xBF", 3, 1, false}, {"\xFF\xFE\0\0", 4, 4, false}, {"\0\0\xFE\xFF", 4, 4, true},
        {"\xFF\xFE", 2, 2, false},     {"\xFE\xFF", 2, 2, true},
    };
    lines->source = source;
    lines->unit = 1;
    lines->big_endian = lines->after_return = false;
    lines->number = lines->first = 0;
    if (!gp_source_fill(source, 4, error)) {
        return false;
    }
    for (size_t i = 0; i < GP_LENGTH(marks); i++) {
        if (gp_source_starts_with(source, marks[i].bytes, marks[i].length)) {
            source->next += marks[i].length;
            lines->unit = marks[i].unit;
            lines->big_endian = marks[i].big_endian;
            return true;
        }
    }
    /* UTF-16 without a mark shows as a NUL beside each ASCII character. */
    const unsigned char *first = source->bytes + source->next;
    if (gp_source_left(source) >= 4 && !first[0] == !first[2] && !first[1] == !first[3] &&
        !first[0] != !first[1]) {
        lines->unit = 2;
        lines->big_endian = !first[0];
    }
    return true;
}

static uint32_t take_unit(gp_line_reader *lines) {
    const unsigned char *bytes = lines->source->bytes + lines->source->next;
    uint32_t unit = 0;
    for (size_t i = 0; i < lines->unit; i++) {
        unit = unit << 8 | bytes[lines->big_endian ? i : lines->unit - 1 - i];
    }
    lines->source->next += lines->unit;
    return unit;
}

/* Characters past U+FFFF can only be in text that is ignored or refused, so '?' will do. */
static void put_character(gp_line_reader *lines, uint32_t code) {
    unsigned char *out = (unsigned char *)lines->text + lines->length;
    if (lines->unit == 1 || code < 0x80) {
        *out++ = (unsigned char)code;
    } else if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000)) {
        *out++ = '?';
    } else {
        if (code >= 0x800) {
            *out++ = (unsigned char)(0xE0 | code >> 12);
        }
        *out++ = (unsigned char)(code >= 0x800 ? 0x80 | (code >> 6 & 0x3F) : 0xC0 | code >> 6);
        *out++ = (unsigned char)(0x80 | (code & 0x3F));
    }
    lines->length = (size_t)((char *)out - lines->text);
}

/* The common case: takes the bytes at hand up to the next that could end a line. */
static void copy_plain_bytes(gp_line_reader *lines) {
    gp_source *source = lines->source;
    const unsigned char *from = source->bytes + source->next;
    const size_t most = gp_min_size(gp_source_left(source), GP_MAX_LINE + 1 - lines->length);
    size_t count = 0;
    while (count < most && from[count] > '\r') {
        count++;
    }
    memcpy(lines->text + lines->length, from, count);
    lines->length += count;
    lines->after_return = lines->after_return && count == 0;
    source->next += count;
}

static gp_read refuse(const gp_line_reader *lines, const char *cause, gp_error *error) {
    gp_fail(error, "%s:%" PRIu64 ": %s", lines->source->name, lines->number, cause);
    return GP_READ_ERROR;
}

gp_read gp_read_line(gp_line_reader *lines, bool append, gp_error *error) {
    gp_source *source = lines->source;
    if (append) {
        lines->text[lines->length++] = ' ';
    } else {
        lines->length = 0;
        lines->first = lines->number + 1;
    }
    const size_t start = lines->length;
    lines->number++;
    for (;;) {
        if (lines->unit == 1) {
            copy_plain_bytes(lines);
        }
        if (lines->length > GP_MAX_LINE) {
            return refuse(lines, "the line is longer than the limit of 1 MiB", error);
        }
        if (gp_source_left(source) < lines->unit && !gp_source_fill(source, lines->unit, error)) {
            return GP_READ_ERROR;
        }
        if (gp_source_left(source) < lines->unit) {
            lines->text[lines->length] = '\0';
            return gp_source_left(source) > 0
                       ? refuse(lines, "the file is cut off within a character", error)
                   : lines->length > start ? GP_READ_ROW
                                           : GP_READ_END;
        }
        const uint32_t code = lines->unit == 1 ? source->bytes[source->next++] : take_unit(lines);
        const bool ends_crlf = lines->after_return && code == '\n';
        lines->after_return = code == '\r';
        if (code == 0) {
            return refuse(lines,
                          "a NUL byte, so this is not text; raw input needs --input-format raw",
                          error);
        }
        if (code != '\n' && code != '\r') {
            put_character(lines, code);
        } else if (!ends_crlf) {
            lines->text[lines->length] = '\0';
            return GP_READ_ROW;
        }
    }
}
