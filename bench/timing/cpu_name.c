#include "bench/timing/cpu_name.h"
#include "bench/timing/placement.h"

#include <stdio.h>

const char *gp_cpu_full_name(void) {
    const gp_cpu *cpu = gp_timed_cpu();
    static char name[sizeof cpu->name + sizeof cpu->id + sizeof " ()"];
    const char *known = gp_microarchitecture(cpu->id);
    snprintf(name, sizeof name, "%s (%s)", cpu->name, known ? known : cpu->id);
    return name;
}
