#include "cli/data/binary_reader.h"
#include "cli/data/number.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_HEADER = 4096 };

void gp_raw_start(gp_binary_reader *reader, gp_source *source, size_t columns, size_t size) {
    *reader =
        (gp_binary_reader){.source = source, .columns = columns, .size = size, .rows = UINT64_MAX};
}

GP_INLINE uint64_t decode(const unsigned char *bytes, size_t size, bool big_endian) {
    uint64_t value = 0;
    GP_UNROLL
    for (size_t i = 0; i < size; i++) {
        value |= (uint64_t)bytes[big_endian ? size - 1 - i : i] << 8 * i;
    }
    return value;
}

/* The text after 'key': in the header, which is a Python dict. Empty if the key is missing. */
static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

/* Why an array of this dtype is refused, and what to do. */
static const char *explain_type(const char *type) {
    switch (type[0] ? type[1] : '\0') {
    case 'b': return "holds booleans; convert it with astype('uint64')";
    case 'c':
        return "holds complex numbers; save the real and imaginary parts as columns of uint64";
    case 'f': return "is a long double, which differs between machines; save the array as uint64";
    case 'm':
    case 'M': return "holds dates or times; convert it with astype('uint64')";
    case 'O':
        return "holds pickled Python objects; save the array as uint64, or larger numbers as text";
    case 'S':
    case 'U': return "holds strings; convert it with astype('uint64'), or save it as text";
    default: return "is neither an integer type nor float16, 32 or 64; save the array as uint64";
    }
}

static bool read_type(gp_binary_reader *reader, const char *type, gp_error *error) {
    if (type[0] == '[') {
        return gp_fail(error, "%s: the array is structured, with named fields; save %s",
                       reader->source->name,
                       reader->columns == 1 ? "the field of N alone, as a['n']"
                                            : "X and Y alone, as column_stack([a['x'], a['y']])");
    }
    if (!type[0] || !strchr("<>|", type[0]) || !type[1] || !strchr("uif", type[1]) || !type[2] ||
        !strchr(type[1] == 'f' ? "248" : "1248", type[2]) || isalnum((unsigned char)type[3])) {
        char shown[16];
        snprintf(shown, sizeof shown, "%.*s", (int)gp_min_size(strcspn(type, "'\""), 15), type);
        return gp_fail(error, "%s: the dtype %s %s", reader->source->name, gp_quote(shown).text,
                       explain_type(type));
    }
    reader->big_endian = type[0] == '>';
    reader->is_signed = type[1] == 'i';
    reader->is_float = type[1] == 'f';
    reader->size = (size_t)(type[2] - '0');
    return true;
}

static bool read_shape(gp_binary_reader *reader, const char *tuple, gp_error *error) {
    const char *name = reader->source->name;
    uint64_t shape[2] = {1, 1};
    size_t axes = 0;
    const char *text = tuple + (*tuple == '(');
    for (; isdigit((unsigned char)*text); axes++) {
        char *end;
        shape[axes > 0] = strtoull(text, &end, 10);
        text = end + strspn(end, "L, ");
    }
    reader->rows = shape[0];
    /* The bound on the rows keeps file offsets within 63 bits. */
    if (*tuple != '(' || *text != ')' || shape[0] >> 58) {
        return gp_fail(error, "%s: the .npy header is damaged: its shape is impossible", name);
    }
    if (axes > 2 || shape[1] != reader->columns) {
        return gp_fail(error, "%s: the array's shape is %.*s, but must be %s%s", name,
                       (int)gp_min_size((size_t)(text + 1 - tuple), 100), tuple,
                       reader->columns == 1 ? "(rows,) or (rows, 1)" : "(rows, 2)",
                       axes == 2 && shape[0] == reader->columns ? "; save its transpose" : "");
    }
    return true;
}

static bool read_header(gp_binary_reader *reader, char header[MAX_HEADER], gp_error *error) {
    gp_source *source = reader->source;
    if (!gp_source_fill(source, 12, error)) {
        return false;
    }
    const unsigned char *start = source->bytes + source->next;
    if (!gp_source_starts_with(source, GP_NPY_MAGIC, 6)) {
        return gp_fail(error, "%s: not a .npy file: %s", source->name,
                       gp_source_left(source) ? "it lacks the header that numpy.save writes; "
                                                "--input-format names another format"
                                              : "it is empty");
    }
    if (gp_source_left(source) < 12) {
        return gp_fail(error, "%s: cut off within its header", source->name);
    }
    if (start[6] < 1 || start[6] > 3) {
        return gp_fail(error, "%s: a .npy file of version %d; only 1 to 3 are read", source->name,
                       start[6]);
    }
    const size_t prefix = start[6] == 1 ? 10 : 12;
    const size_t length = (size_t)decode(start + 8, prefix - 8, false);
    const size_t kept = gp_min_size(length, MAX_HEADER - 1);
    if (!gp_source_fill(source, prefix + kept, error)) {
        return false;
    }
    if (gp_source_left(source) < prefix + kept) {
        return gp_fail(error, "%s: cut off within its header", source->name);
    }
    memcpy(header, source->bytes + source->next + prefix, kept);
    header[kept] = '\0';
    source->next += prefix + kept;
    const char *type = value_of(header, "descr");
    if (!*type) {
        return gp_fail(error, "%s: the .npy header is damaged: it has no dtype", source->name);
    }
    /* The type comes first, since many fields are what makes a header long. */
    return read_type(reader, type, error) &&
           (kept == length ||
            gp_fail(error, "%s: the .npy header is too long for an array of integers",
                    source->name));
}

bool gp_npy_start(gp_binary_reader *reader, gp_source *source, size_t columns, gp_error *error) {
    *reader = (gp_binary_reader){.source = source, .columns = columns, .counted = true};
    char header[MAX_HEADER] = "";
    if (!read_header(reader, header, error) ||
        !read_shape(reader, value_of(header, "shape"), error)) {
        return false;
    }
    if (columns == 2 && *value_of(header, "fortran_order") == 'T') {
        if (!gp_source_make_seekable(source, error)) {
            return false;
        }
        const off_t position = lseek(source->descriptor, 0, SEEK_CUR);
        reader->second_column =
            position - (int64_t)gp_source_left(source) + (int64_t)(reader->rows * reader->size);
    }
    return true;
}

/* Turns the bits of an IEEE float into its value. Returns why it is refused, or null. */
static const char *float_to_whole(uint64_t *value, size_t size) {
    const unsigned fraction_bits = size == 8 ? 52 : size == 4 ? 23 : 10;
    const uint64_t sign = UINT64_C(1) << (size == 8 ? 63 : size == 4 ? 31 : 15);
    const uint64_t leading_one = UINT64_C(1) << fraction_bits;
    const uint64_t top_exponent = (sign - 1) >> fraction_bits;
    const uint64_t bias = top_exponent / 2;
    const uint64_t exponent = (*value & ~sign) >> fraction_bits;
    if ((*value & ~sign) == 0) {
        *value = 0;
        return NULL;
    }
    if (exponent == top_exponent) {
        return "the value is NaN or infinite";
    }
    if (*value & sign) {
        return "the number is negative";
    }
    if (exponent > bias + fraction_bits) {
        return "a float of this type may have rounded so large a number; compute and save it as "
               "uint64";
    }
    const uint64_t significand = leading_one | (*value & (leading_one - 1));
    const uint64_t places = bias + fraction_bits - exponent;
    if (exponent < bias || significand >> places << places != significand) {
        return "the value is not a whole number";
    }
    *value = significand >> places;
    return NULL;
}

static bool decode_column(const gp_binary_reader *reader, const unsigned char *bytes, size_t stride,
                          size_t count, uint64_t *out, gp_error *error) {
    const size_t size = reader->size;
    const bool big_endian = reader->big_endian;
    for (size_t i = 0; i < count; i++, bytes += stride) {
        out[i] =
            size == 8 && !big_endian ? decode(bytes, 8, false) : decode(bytes, size, big_endian);
    }
    for (size_t i = 0; reader->is_float && i < count; i++) {
        const char *refusal = float_to_whole(&out[i], size);
        if (refusal) {
            return gp_fail(error, "%s: row %" PRIu64 ": %s", reader->source->name,
                           reader->done + i + 1, refusal);
        }
    }
    for (size_t i = 0; reader->is_signed && i < count; i++) {
        if (out[i] >> (8 * size - 1)) {
            return gp_fail(error, "%s: row %" PRIu64 ": the number is negative",
                           reader->source->name, reader->done + i + 1);
        }
    }
    return true;
}

static bool cut_off(const gp_binary_reader *reader, gp_error *error) {
    return gp_fail(error, "%s: row %" PRIu64 ": the data is cut off", reader->source->name,
                   reader->done + 1);
}

static bool check_end(const gp_binary_reader *reader, gp_error *error) {
    gp_source *source = reader->source;
    if (reader->counted ? reader->done < reader->rows : gp_source_left(source) > 0) {
        return cut_off(reader, error);
    }
    char extra;
    const bool more =
        reader->second_column
            ? pread(source->descriptor, &extra, 1,
                    reader->second_column + (int64_t)(reader->rows * reader->size)) > 0
            : gp_source_left(source) > 0;
    return !more || gp_fail(error, "%s: more data follows the array's %" PRIu64 " rows",
                            source->name, reader->rows);
}

bool gp_binary_read(gp_binary_reader *reader, uint64_t *const columns[2], size_t most,
                    size_t *count, gp_error *error) {
    gp_source *source = reader->source;
    const size_t size = reader->size;
    const size_t side_by_side = reader->second_column ? 1 : reader->columns;
    const size_t stride = side_by_side * size;
    if (!gp_source_fill(source, stride, error)) {
        return false;
    }
    *count = (size_t)gp_min(gp_min_size(most, gp_source_left(source) / stride),
                            reader->rows - reader->done);
    if (*count == 0) {
        return check_end(reader, error);
    }
    for (size_t k = 0; k < side_by_side; k++) {
        if (!decode_column(reader, source->bytes + source->next + k * size, stride, *count,
                           columns[k], error)) {
            return false;
        }
    }
    if (reader->second_column) {
        unsigned char *spent = source->bytes + source->next; /* the X just decoded */
        const ssize_t got = pread(source->descriptor, spent, *count * size,
                                  reader->second_column + (int64_t)(reader->done * size));
        if (got != (ssize_t)(*count * size)) {
            return got < 0 ? gp_fail(error, "cannot read %s: %s", source->name, strerror(errno))
                           : cut_off(reader, error);
        }
        if (!decode_column(reader, spent, size, *count, columns[1], error)) {
            return false;
        }
    }
    source->next += *count * stride;
    reader->done += *count;
    return true;
}
