#include "support/cpu_list.h"
#include "support/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Moves past the number; -1 if there is none that can be a CPU's. */
static int read_cpu(const char **text) {
    if (!isdigit((unsigned char)**text)) {
        return -1;
    }
    char *end;
    const unsigned long cpu = strtoul(*text, &end, 10);
    *text = end;
    return cpu < GP_MAX_CPUS ? (int)cpu : -1;
}

bool gp_parse_cpu_list(const char *text, gp_cpu_set *set) {
    *set = (gp_cpu_set){0};
    for (;; text++) {
        const int first = read_cpu(&text);
        int last = first;
        if (*text == '-') {
            text++;
            last = read_cpu(&text);
        }
        if (first < 0 || last < first) {
            return false;
        }
        for (int cpu = first; cpu <= last; cpu++) {
            gp_add_cpu(set, cpu);
        }
        if (*text != ',') {
            return *text == '\0';
        }
    }
}

void gp_append_cpu_list(char *text, size_t size, const gp_cpu_set *set) {
    const char *lead = "";
    for (int cpu = gp_next_cpu(set, 0); cpu >= 0; cpu = gp_next_cpu(set, cpu + 1)) {
        const int first = cpu;
        while (gp_has_cpu(set, cpu + 1)) {
            cpu++;
        }
        gp_append(text, size, "%s%d", lead, first);
        if (cpu > first) {
            gp_append(text, size, "-%d", cpu);
        }
        lead = ",";
    }
}

gp_cpu_set gp_forbidden_cpus(void) {
    gp_cpu_set online = {0};
    char *line = NULL;
    FILE *file = fopen("/sys/devices/system/cpu/online", "re");
    if (file) {
        if (getline(&line, &(size_t){0}, file) > 0) {
            line[strcspn(line, "\n")] = '\0';
            gp_parse_cpu_list(line, &online);
        }
        fclose(file);
    }
    free(line);
    gp_cpu_set forbidden = {0};
    for (int cpu = gp_next_cpu(&online, 0); cpu >= 0; cpu = gp_next_cpu(&online, cpu + 1)) {
        if (!gp_has_cpu(gp_allowed_cpus(), cpu)) {
            gp_add_cpu(&forbidden, cpu);
        }
    }
    return forbidden;
}

static int read_topology(int cpu, const char *key) {
    char name[96];
    char line[32];
    snprintf(name, sizeof name, "/sys/devices/system/cpu/cpu%d/topology/%s", cpu, key);
    FILE *file = fopen(name, "re");
    if (!file) {
        return -1;
    }
    const bool known = fgets(line, sizeof line, file) && isdigit((unsigned char)line[0]);
    fclose(file);
    return known ? (int)strtol(line, NULL, 10) : -1;
}

gp_cpu_place gp_place_of_cpu(int cpu) {
    return (gp_cpu_place){.package = read_topology(cpu, "physical_package_id"),
                          .core = read_topology(cpu, "core_id")};
}
