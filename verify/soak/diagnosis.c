#include "verify/soak/diagnosis.h"

static const double REPEAT_SECONDS = 0.2;
/* A repeat that hangs is not worth the patience of a first finding. */
static const double MOST_SECONDS_TO_HANG_AGAIN = 10;
enum { MOST_OTHERS = 3 };

static void repeat_on(gp_soak_run *run, gp_soak_worker *spare, gp_soak_finding *finding, int cpu) {
    gp_supervisor *supervisor = &run->supervisor;
    const size_t index = supervisor->count - 1;
    *spare = (gp_soak_worker){.run = run,
                              .cpu = cpu,
                              .seconds = REPEAT_SECONDS,
                              .repeats = true,
                              .block = finding->block};
    if (supervisor->interrupt) {
        return;
    }
    gp_write_log(&run->log, "CPU %d repeats the block that CPU %d failed", cpu, finding->cpu);
    if (!gp_start_worker(supervisor, index, gp_be_soak_worker, spare)) {
        return;
    }
    gp_limit_patience(supervisor, index, MOST_SECONDS_TO_HANG_AGAIN);
    gp_ending ending;
    gp_await_worker(supervisor, index, &ending);
    const gp_ending_kind outcome = gp_judge_soak_worker(spare, &ending);
    if (outcome != GP_WORKER_STOPPED) {
        gp_add_cpu(outcome == GP_WORKER_FAILED ? &finding->failed_on : &finding->passed_on, cpu);
    }
}

/* Two CPUs of one core share its units, and so its faults. */
static bool is_other_core(int cpu, int suspect) {
    const gp_cpu_place a = gp_place_of_cpu(cpu);
    const gp_cpu_place b = gp_place_of_cpu(suspect);
    return cpu != suspect && (a.core < 0 || a.core != b.core || a.package != b.package);
}

static gp_soak_verdict verdict_of(const gp_soak_finding *finding) {
    const bool failed_again = gp_has_cpu(&finding->failed_on, finding->cpu);
    const bool passed_again = gp_has_cpu(&finding->passed_on, finding->cpu);
    const int others_failed = gp_count_cpus(&finding->failed_on) - failed_again;
    const int others_passed = gp_count_cpus(&finding->passed_on) - passed_again;
    if (others_failed > 0) {
        return others_passed > 0 || passed_again ? GP_SEVERAL_CORES : GP_EVERY_CORE;
    }
    if (failed_again) {
        return others_passed > 0 ? GP_THIS_CORE : GP_NO_OTHER_CORE;
    }
    return passed_again ? GP_NOT_REPEATABLE : GP_NOT_REPEATED;
}

void gp_diagnose(gp_soak_run *run, gp_soak_worker *spare, gp_soak_finding *finding) {
    repeat_on(run, spare, finding, finding->cpu);
    for (int step = 1, others = 0; step < GP_MAX_CPUS && others < MOST_OTHERS; step++) {
        const int cpu = (finding->cpu + step) % GP_MAX_CPUS;
        if (gp_has_cpu(gp_allowed_cpus(), cpu) && is_other_core(cpu, finding->cpu)) {
            repeat_on(run, spare, finding, cpu);
            others++;
        }
    }
    finding->verdict = verdict_of(finding);
}
