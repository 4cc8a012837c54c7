#include "cli/data/file_kind.h"

#include <string.h>
#include <strings.h>

/* Of kinds that share their magic, the last is the most general. */
static const gp_foreign_kind foreign_kinds[] = {
    {.name = "xz data",
     .extensions = ".xz .txz",
     .advice = "unpack it with xz -dc, and pipe that to --input -",
     .magic = "\xFD"
              "7zXZ"},
    {.name = "bzip2 data",
     .extensions = ".bz2 .tbz2",
     .advice = "unpack it with bzip2 -dc, and pipe that to --input -",
     .magic = "BZh?1AY&SY"},
    {.name = "Zstandard data",
     .extensions = ".zst .zstd",
     .advice = "unpack it with zstd -dc, and pipe that to --input -",
     .magic = "\x28\xB5\x2F\xFD"},
    {.name = "LZ4 data",
     .extensions = ".lz4",
     .advice = "unpack it with lz4 -dc, and pipe that to --input -",
     .magic = "\x04\x22\x4D\x18"},
    {.name = "gzip data within gzip",
     .extensions = "",
     .advice = "unpack it with gzip -dc, and pipe that to --input -",
     .magic = "\x1F\x8B\x08"},
    {.name = "a NumPy .npz archive",
     .extensions = ".npz",
     .advice = "save the one array with numpy.save",
     .magic = "PK\x03\x04"},
    {.name = "a spreadsheet (.xlsx or .ods)",
     .extensions = ".xlsx .xlsm .ods",
     .advice = "save the sheet as CSV",
     .magic = "PK\x03\x04"},
    {.name = "a zip archive",
     .extensions = ".zip",
     .advice = "unpack it, as with unzip -p; save a sheet as CSV, or an array as .npy",
     .magic = "PK\x03\x04"},
    {.name = "a 7z archive",
     .extensions = ".7z",
     .advice = "unpack it first",
     .magic = "7z\xBC\xAF"},
    {.name = "a tar archive",
     .extensions = ".tar .tgz",
     .advice = "unpack it first",
     .magic = "ustar",
     .offset = 257},
    {.name = "an .xls spreadsheet",
     .extensions = ".xls",
     .advice = "save the sheet as CSV",
     .magic = "\xD0\xCF\x11\xE0"},
    {.name = "a Parquet file",
     .extensions = ".parquet",
     .advice = "export it as CSV or .npy",
     .magic = "PAR1\x15"},
    {.name = "an Arrow file",
     .extensions = ".arrow .feather",
     .advice = "export it as CSV or .npy",
     .magic = "ARROW1??\xFF"},
    {.name = "an HDF5 file",
     .extensions = ".h5 .hdf5",
     .advice = "export it as CSV or .npy",
     .magic = "\x89HDF"},
};

static const char OTHER_BINARY[] = ".lzma .lz .br .z .rar .mat .nc .pkl .pickle .rds .rdata .orc "
                                   ".avro .sqlite .pdf .png .jpg .jpeg .gif .webp .bmp .tif .tiff "
                                   ".svgz .docx";
static const char CHOSEN_BY_FORMAT[] = ".csv .tsv .npy .raw .bin .svg .json .jsonl .xml .html .eps";

bool gp_is_gzip_name(const char *name) {
    const char *dot = name ? strrchr(name, '.') : NULL;
    return dot && strcasecmp(dot, ".gz") == 0;
}

bool gp_has_extension(const char *name, const char *extensions) {
    if (!name) {
        return false;
    }
    const size_t end = strlen(name) - (gp_is_gzip_name(name) ? strlen(".gz") : 0);
    while (*extensions) {
        const size_t length = strcspn(extensions, " ");
        if (length <= end && strncasecmp(name + end - length, extensions, length) == 0) {
            return true;
        }
        extensions += length + (extensions[length] == ' ');
    }
    return false;
}

bool gp_check_output_name(const char *name, gp_error *error) {
    const char *promise = gp_has_extension(name, OTHER_BINARY) ? "a format" : NULL;
    for (size_t i = 0; i < GP_LENGTH(foreign_kinds); i++) {
        if (gp_has_extension(name, foreign_kinds[i].extensions)) {
            promise = foreign_kinds[i].name;
        }
    }
    return !promise || gp_fail(error,
                               "%s: the name promises %s, which graypath does not write; "
                               "use another extension, and add .gz to compress",
                               name, promise);
}

bool gp_check_text_name(const char *name, const char *formats, gp_error *error) {
    return !gp_has_extension(name, CHOSEN_BY_FORMAT) ||
           gp_fail(error,
                   "%s: the name promises a format that this command does not write; "
                   "use %s, or give --format",
                   name, formats);
}

bool gp_check_plain_name(const char *name, const char *what, gp_error *error) {
    return (!gp_is_gzip_name(name) && gp_check_output_name(name, error) &&
            gp_check_text_name(name, "", error)) ||
           gp_fail(error,
                   "%s: the name promises another format, and %s is plain text; end it in .txt",
                   name, what);
}

bool gp_check_json_name(const char *name, gp_error *error) {
    return gp_check_output_name(name, error) &&
           (!gp_has_extension(name, CHOSEN_BY_FORMAT) ||
            gp_has_extension(name, ".json " GP_RAW_EXTENSIONS) ||
            gp_fail(error, "%s: the name promises a format other than JSON; use .json or .json.gz",
                    name));
}

/* Raw numbers may begin with any bytes, so there the name, or else a trial, decides. */
bool gp_unwrap_gzip(gp_source *source, bool raw, gp_error *error) {
    if (!gp_source_fill(source, 1, error) ||
        (gp_source_starts_with(source, GP_GZIP_MAGIC, 1) && !gp_source_fill(source, 2, error))) {
        return false;
    }
    if (!gp_source_starts_with(source, GP_GZIP_MAGIC, 2)) {
        return true;
    }
    if (raw && !gp_is_gzip_name(source->name)) {
        if (!gp_source_fill(source, GP_SOURCE_BYTES, error)) {
            return false;
        }
        if (gp_has_extension(source->name, GP_RAW_EXTENSIONS) ||
            !gp_inflates(source->bytes + source->next, gp_source_left(source))) {
            return true;
        }
    }
    return gp_source_gunzip(source, error) && gp_source_fill(source, 1, error);
}

/* How many bytes of the magic are at hand and match; 0 if any differs. */
static size_t matching_bytes(const gp_source *source, const gp_foreign_kind *kind) {
    size_t i = 0;
    for (; kind->magic[i] && kind->offset + i < gp_source_left(source); i++) {
        const unsigned char byte = source->bytes[source->next + kind->offset + i];
        if (kind->magic[i] != '?' && (unsigned char)kind->magic[i] != byte) {
            return 0;
        }
    }
    return i;
}

bool gp_find_foreign_kind(gp_source *source, const gp_foreign_kind **kind, gp_error *error) {
    *kind = NULL;
    for (size_t i = 0; i < GP_LENGTH(foreign_kinds); i++) {
        const gp_foreign_kind *candidate = &foreign_kinds[i];
        const size_t length = strlen(candidate->magic);
        /* Deep in a file, letters could be text; a tar header has NULs before them. */
        if (candidate->offset && (gp_source_left(source) < candidate->offset ||
                                  source->bytes[source->next + candidate->offset - 1])) {
            continue;
        }
        /* Wait for more only after a match so far, as the input may be a terminal. */
        if (matching_bytes(source, candidate) &&
            !gp_source_fill(source, candidate->offset + length, error)) {
            return false;
        }
        if (matching_bytes(source, candidate) == length) {
            *kind = candidate;
            if (gp_has_extension(source->name, candidate->extensions)) {
                break;
            }
        }
    }
    return true;
}
