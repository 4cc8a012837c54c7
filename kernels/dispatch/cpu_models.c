#include "kernels/dispatch/cpu.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *vendor;
    unsigned family, first, last;
    const char *name;
} models[] = {
#define GP_CPU_MODEL(...) {__VA_ARGS__},
#include "kernels/dispatch/cpu_models.h"
#undef GP_CPU_MODEL
};

/* An id begins VENDOR-FAMILY-MODEL, or aarch64-0xMIDR. */
const char *gp_microarchitecture(const char *id) {
    const size_t vendor_length = strcspn(id, "-");
    if (!id[vendor_length]) {
        return NULL;
    }
    char *rest;
    unsigned long long family = strtoull(id + vendor_length + 1, &rest, 0);
    unsigned long long model = *rest ? strtoull(rest + 1, NULL, 10) : 0;
    if (strncmp(id, "aarch64-", vendor_length + 1) == 0) {
        model = family >> 4 & 0xFFF;
        family = family >> 24 & 0xFF;
    }
    for (size_t i = 0; i < GP_LENGTH(models); i++) {
        if (strlen(models[i].vendor) == vendor_length &&
            strncmp(id, models[i].vendor, vendor_length) == 0 && family == models[i].family &&
            model >= models[i].first && model <= models[i].last) {
            return models[i].name;
        }
    }
    return NULL;
}
