#include "bench/timing/core_kind.h"
#include "support/cpu_list.h"
#include "support/text.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

typedef char word[1024];

static bool read_word(const char *root, const char *device, word text) {
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/sys/devices/%s", root, device);
    FILE *file = fopen(name, "re");
    if (!file) {
        return false;
    }
    const bool found = fscanf(file, "%1023s", text) == 1;
    fclose(file);
    return found;
}

/* The library puts CPU 0's in the name and the id, so that one profile serves the machine. */
static void replace_midr(char *text, const char *midr) {
    char *old = strstr(text, "0x");
    if (old && strcspn(old, "-") == strlen(midr)) {
        memcpy(old, midr, strcspn(old, "-"));
    }
}

gp_cpu gp_identify_core(const char *root, const gp_cpu *machine, int cpu) {
    /* Only a hybrid Intel CPU has these two lists. */
    static const char *const hybrid[][2] = {{"cpu_core/cpus", "P-core"},
                                            {"cpu_atom/cpus", "E-core"}};
    gp_cpu core = *machine;
    word text;
    for (size_t i = 0; i < GP_LENGTH(hybrid); i++) {
        gp_cpu_set members = {0};
        if (read_word(root, hybrid[i][0], text) && gp_parse_cpu_list(text, &members) &&
            gp_has_cpu(&members, cpu)) {
            gp_append(core.name, sizeof core.name, ", %s", hybrid[i][1]);
        }
    }
    char device[64];
    snprintf(device, sizeof device, "system/cpu/cpu%d/regs/identification/midr_el1", cpu);
    if (read_word(root, device, text)) {
        replace_midr(core.name, text);
        replace_midr(core.id, text);
    }
    return core;
}
