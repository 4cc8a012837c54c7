/* Each input is tried as it is, and spliced into a real profile with a fresh checksum, which is
 * the only way for it to reach the choices. */
#include "kernels/internal.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void try_text(const char *text, size_t length) {
    static const uint32_t radices[] = {2, 3, 4, 10, 1000, 1U << 31, UINT32_MAX};
    for (size_t r = 0; r < GP_LENGTH(radices); r++) {
        gp_choices choices = {0};
        if (gp_profile_parse(text, length, gp_this_cpu(), radices[r], &choices) != GP_PROFILE_OK) {
            REQUIRE(r == 0);
            return;
        }
        for (int i = 0; i < GP_TUNED_CALLS * GP_SIZE_CLASSES; i++) {
            const gp_choice *choice = &choices.calls[i % GP_TUNED_CALLS];
            const gp_kernel *kernel = choice->kernel[i / GP_TUNED_CALLS];
            REQUIRE(kernel && !kernel->threaded && !gp_kernel_lack(kernel, radices[r]));
            REQUIRE(choice->threads_from >= GP_MIN_THREADED_BATCH && choice->stream_from > 0);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_text((const char *)data, size);
    if (size < 2 || size > 1000) {
        return 0;
    }
    gp_profile profile;
    char text[GP_MAX_PROFILE_BYTES];
    for (gp_radix_class c = 0; c < GP_RADIX_CLASSES; c++) {
        gp_built_in_choices(c, &profile.classes[c]);
    }
    gp_profile_format(&profile, gp_this_cpu(), text);
    const size_t body = (size_t)(strstr(text, "checksum") - text);
    const size_t at = (size_t)(data[0] << 8 | data[1]) % body;
    memcpy(text + at, data + 2, size - 2);
    try_text(text, gp_profile_seal(text, (size_t)gp_max(body, at + size - 2)));
    return 0;
}
