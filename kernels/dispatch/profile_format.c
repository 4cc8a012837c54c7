/* The text of a profile. Version 3 is written; 1 and 2 are still read. */
#include "kernels/dispatch/profile.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "graypath-profile "
#define SEAL "checksum "
enum { VERSION = 3, SEAL_LENGTH = sizeof SEAL - 1 + 16 + 1, WORD = 128 };

/* The two kinds of radix, by whether they are powers of two. */
static const char *const kind_names[] = {"others", "powers"};

/* 64-bit FNV-1a: the library cannot depend on xxHash. */
static uint64_t checksum(const char *text, size_t length) {
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ (unsigned char)text[i]) * UINT64_C(0x100000001b3);
    }
    return hash;
}

static void format_seal(const char *text, size_t length, char seal[SEAL_LENGTH + 1]) {
    snprintf(seal, SEAL_LENGTH + 1, SEAL "%016" PRIx64 "\n", checksum(text, length));
}

size_t gp_profile_seal(char text[GP_MAX_PROFILE_BYTES], size_t length) {
    format_seal(text, length, text + length);
    return length + SEAL_LENGTH;
}

static int format_limit(char *text, const char *name, size_t from) {
    return from == SIZE_MAX ? sprintf(text, " %s never", name)
                            : sprintf(text, " %s %zu", name, from);
}

size_t gp_profile_format(const gp_profile *profile, const gp_cpu *cpu,
                         char text[GP_MAX_PROFILE_BYTES]) {
    enum { LONGEST_ROW = 80 + GP_SIZE_CLASSES * (sizeof " 67108864 " + 15) };
    _Static_assert(256 + GP_RADIX_CLASSES * GP_TUNED_CALLS * LONGEST_ROW < GP_MAX_PROFILE_BYTES,
                   "a profile could overflow its text");
    char *end =
        text + sprintf(text, MAGIC "%d\ncpu %s features %u\n", VERSION, cpu->id, cpu->feature_bits);
    for (int c = 0; c < GP_RADIX_CLASSES; c++) {
        const gp_class_example *example = &gp_class_examples[c];
        end += sprintf(end, "%s to %" PRIu32 "\n", kind_names[gp_is_power_of_two(example->radix)],
                       example->most);
        for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
            const gp_choice *choice = &profile->classes[c].calls[call];
            end += sprintf(end, "%s %s", gp_workload_names[gp_calls[call].workload],
                           gp_calls[call].wide ? "64" : "32");
            for (unsigned size = 0; size < GP_SIZE_CLASSES; size++) {
                if (gp_kernel_changes_at(choice, size)) {
                    end += sprintf(end, " %zu %.15s", gp_size_class_start(size),
                                   choice->kernel[size]->name);
                }
            }
            end += format_limit(end, "stream", choice->stream_from);
            end += format_limit(end, "threads", choice->threads_from);
            *end++ = '\n';
        }
    }
    return gp_profile_seal(text, (size_t)(end - text));
}

typedef struct {
    const char *next, *end;
    char word[WORD];
    uint32_t version;
    unsigned fit[2]; /* for each kind of radix, a bit for each kernel found to cover it */
} reader;

/* The rows for the radices of one kind, up to `most`, that no earlier group has. */
typedef struct {
    const char *name; /* before each row, until version 3 */
    bool powers;
    uint64_t most;
} group;

/* Empty at the end of the text. */
static const char *next_word(reader *in) {
    size_t length = 0;
    while (in->next < in->end && length + 1 < WORD) {
        const char c = *in->next++;
        if (c == ' ' || c == '\n') {
            break;
        }
        in->word[length++] = c;
    }
    in->word[length] = '\0';
    return in->word;
}

static bool next_is(reader *in, const char *expected) {
    return strcmp(next_word(in), expected) == 0;
}

/* 0 unless the word is a number below 2^32. */
static uint32_t number(const char *word) {
    uint64_t value = 0;
    for (; *word >= '0' && *word <= '9' && value <= UINT32_MAX; word++) {
        value = 10 * value + (uint64_t)(*word - '0');
    }
    return *word || value > UINT32_MAX ? 0 : (uint32_t)value;
}

/* The next word is the kernel for all sizes from this one on. */
static bool parse_kernel(reader *in, bool powers, size_t from, gp_choice *choice) {
    const gp_kernel *kernel = gp_kernel_named(next_word(in));
    if (!kernel || kernel->threaded) {
        return false;
    }
    for (unsigned size = gp_size_class(from); size < GP_SIZE_CLASSES; size++) {
        choice->kernel[size] = kernel;
    }
    const unsigned row = 1U << (kernel - gp_kernel_at(0));
    if (!(in->fit[powers] & row) && !gp_kernel_lack(kernel, powers ? 2 : 3)) {
        in->fit[powers] |= row;
    }
    return in->fit[powers] & row;
}

static size_t parse_limit(reader *in) {
    return next_is(in, "never") ? SIZE_MAX : number(in->word);
}

static bool parse_kernels_1(reader *in, bool powers, gp_call_kind call, gp_choice *choice) {
    static const size_t starts[] = {1, 4, 8, 16, 64, 256};
    for (size_t i = 0; i < GP_LENGTH(starts); i++) {
        if (!parse_kernel(in, powers, starts[i], choice)) {
            return false;
        }
    }
    choice->stream_from = gp_built_in_stream_from(call);
    return true;
}

static bool parse_kernels(reader *in, bool powers, gp_choice *choice) {
    size_t last = 0;
    while (!next_is(in, "stream")) {
        const size_t from = number(in->word);
        if ((last ? from <= last : from != 1) || from != gp_size_class_start(gp_size_class(from)) ||
            !parse_kernel(in, powers, from, choice)) {
            return false;
        }
        last = from;
    }
    choice->stream_from = parse_limit(in);
    return last > 0 && choice->stream_from > 0;
}

static bool parse_row(reader *in, group rows, gp_call_kind call, gp_choice *choice) {
    if ((rows.name && !next_is(in, rows.name)) || !next_is(in, gp_workload_names[call.workload]) ||
        !next_is(in, call.wide ? "64" : "32") ||
        !(in->version == 1 ? parse_kernels_1(in, rows.powers, call, choice)
                           : parse_kernels(in, rows.powers, choice)) ||
        !next_is(in, "threads")) {
        return false;
    }
    choice->threads_from = parse_limit(in);
    return choice->threads_from >= GP_MIN_THREADED_BATCH;
}

/* `most` is 0 if there is no such group. */
static group parse_group(reader *in, size_t index) {
    static const group fixed[] = {
        {"binary", true, 2},          {"small", false, 40},        {"medium", false, 32767},
        {"large", false, UINT32_MAX}, {"power", true, UINT32_MAX},
    };
    if (in->version < 3) {
        return index < GP_LENGTH(fixed) - (in->version == 1) ? fixed[index] : (group){0};
    }
    const bool powers = next_is(in, kind_names[true]);
    const bool sound = strcmp(in->word, kind_names[powers]) == 0 && next_is(in, "to");
    return (group){.powers = powers, .most = sound ? number(next_word(in)) : 0};
}

/* The groups of each kind must rise, and leave no radix out. */
static bool parse_groups(reader *in, uint32_t radix, gp_choices *choices) {
    /* Version 1 has no group for the powers of two past 2, which take the rows of `small`. */
    radix = in->version == 1 && radix > 2 && gp_is_power_of_two(radix) ? 3 : radix;
    uint64_t covered[2] = {1, 1};
    for (size_t index = 0; in->next < in->end; index++) {
        const group rows = parse_group(in, index);
        if (rows.most <= covered[rows.powers]) {
            return false;
        }
        const bool wanted = rows.powers == gp_is_power_of_two(radix) &&
                            radix > covered[rows.powers] && radix <= rows.most;
        for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
            gp_choice unwanted;
            if (!parse_row(in, rows, gp_calls[call], wanted ? &choices->calls[call] : &unwanted)) {
                return false;
            }
        }
        covered[rows.powers] = rows.most;
    }
    return covered[false] == UINT32_MAX && covered[true] == (in->version == 1 ? 2 : UINT32_MAX);
}

/* The same model, with the same of the features that both releases looked for. */
static bool parse_cpu(reader *in, const gp_cpu *cpu) {
    const size_t model_length = (size_t)(strrchr(cpu->id, '-') + 1 - cpu->id);
    if (!next_is(in, "cpu") || strncmp(next_word(in), cpu->id, model_length) != 0) {
        return false;
    }
    char *rest;
    const uint64_t features = strtoull(in->word + model_length, &rest, 16);
    if (*rest || (in->version >= 3 && !next_is(in, "features"))) {
        return false;
    }
    const uint32_t bits = in->version >= 3 ? number(next_word(in)) : GP_FIRST_FEATURE_BITS;
    const uint64_t shared = (UINT64_C(1) << gp_min(bits, cpu->feature_bits)) - 1;
    return bits >= GP_FIRST_FEATURE_BITS && !((features ^ cpu->features) & shared);
}

gp_profile_status gp_profile_parse(const char *text, size_t length, const gp_cpu *cpu,
                                   uint32_t radix, gp_choices *choices) {
    const size_t magic = sizeof MAGIC - 1;
    if (length == 0) {
        return GP_PROFILE_EMPTY;
    }
    if (memcmp(text, MAGIC, gp_min_size(length, magic)) != 0) {
        return GP_PROFILE_FOREIGN;
    }
    reader in = {.next = text + gp_min_size(length, magic), .end = text + length};
    in.version = number(next_word(&in));
    if (in.version > VERSION) {
        return GP_PROFILE_NEWER;
    }
    const char *found_seal = memmem(text, length, "\n" SEAL, sizeof SEAL);
    if (!found_seal || in.end - ++found_seal < SEAL_LENGTH) {
        return GP_PROFILE_CUT_OFF;
    }
    char seal[SEAL_LENGTH + 1];
    format_seal(text, (size_t)(found_seal - text), seal);
    if (in.version == 0 || found_seal + SEAL_LENGTH != in.end ||
        memcmp(found_seal, seal, SEAL_LENGTH) != 0) {
        return GP_PROFILE_EDITED;
    }
    in.end = found_seal;
    if (!parse_cpu(&in, cpu)) {
        return GP_PROFILE_OTHER_CPU;
    }
    return parse_groups(&in, radix, choices) ? GP_PROFILE_OK : GP_PROFILE_BAD_CHOICE;
}
