/* The parent of a soak: it starts a worker for each CPU, and looks into what they find. */
#include "support/memory.h"
#include "verify/soak/diagnosis.h"
#include "verify/soak/report.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A CPU's test goes on after a fault that does not repeat, until it has had this many. */
enum { MOST_FAULTS = 8 };

enum { ANSWER_BYTES = 8 << 20 };

typedef struct {
    gp_soak_run run;
    gp_soak_finding_fn *on_finding;
    gp_soak_result *result;
    size_t most_workers;     /* that memory has room for */
    gp_soak_worker *workers; /* shared; one for each row, and a spare */
} soak;

static double seconds_for_each(const soak *self) {
    const gp_soak_options *options = self->run.options;
    return options->seconds / (options->one_at_a_time ? (double)self->result->row_count : 1);
}

/* Why no more is to be started, or null. */
static const char *stop_reason(const soak *self) {
    return self->run.supervisor.interrupt ? "interrupted"
           : self->run.options->stop_on_fault && self->result->finding_count > 0
               ? "stopped by --stop-on-fault"
               : NULL;
}

static void stop_row(gp_soak_row *row, const char *reason) {
    row->state = row->faults ? GP_CPU_FAILED : row->points ? GP_CPU_UNFINISHED : GP_CPU_NOT_TESTED;
    gp_append(row->reason, sizeof row->reason, "%s", reason);
}

/* A CPU for which there is no room waits until another's worker has ended. */
static void start_workers(soak *self) {
    gp_soak_result *result = self->result;
    gp_supervisor *supervisor = &self->run.supervisor;
    const size_t most = self->run.options->one_at_a_time ? 1 : result->row_count;
    for (size_t i = 0; i < result->row_count && supervisor->running < most; i++) {
        gp_soak_row *row = &result->rows[i];
        if (!row->waiting) {
            continue;
        }
        if (supervisor->running >= self->most_workers) {
            result->had_to_queue = true;
            return;
        }
        gp_write_log(&self->run.log, "CPU %d starts (package %d, core %d)", row->cpu,
                     row->place.package, row->place.core);
        self->workers[i] = (gp_soak_worker){
            .run = &self->run, .cpu = row->cpu, .seconds = seconds_for_each(self) - row->seconds};
        const bool started = gp_start_worker(supervisor, i, gp_be_soak_worker, &self->workers[i]);
        if (!started && supervisor->running > 0) {
            gp_write_log(&self->run.log, "CPU %d must wait", row->cpu);
            result->had_to_queue = true;
            return;
        }
        row->waiting = false;
        if (!started) {
            gp_error why;
            gp_fail(&why, "cannot start a worker: %s", strerror(errno));
            stop_row(row, why.text);
        }
    }
}

/* Returns whether the CPU's test should go on. */
static bool look_into(soak *self, gp_soak_row *row, const gp_soak_worker *worker) {
    gp_soak_result *result = self->result;
    gp_soak_finding *finding = &result->findings[result->finding_count++];
    *finding = (gp_soak_finding){
        .cpu = row->cpu,
        .seconds = row->seconds,
        .block = worker->block,
        .path = result->paths.at[self->run.answers.sets[worker->block.set].path],
        .fault = worker->fault,
        .what = worker->error,
        .verdict = GP_NOT_REPEATED,
    };
    row->state = GP_CPU_FAILED;
    row->faults++;
    gp_write_log(&self->run.log, "CPU %d has a fault: %s", row->cpu, finding->what.text);
    if (stop_reason(self)) {
        gp_signal_workers(&self->run.supervisor, SIGKILL);
    }
    gp_diagnose(&self->run, &self->workers[result->row_count], finding);
    gp_write_log(&self->run.log, "CPU %d, verdict: %s", row->cpu,
                 gp_verdict_name(finding->verdict));
    self->on_finding(self->run.options, finding);
    return !stop_reason(self) && finding->verdict == GP_NOT_REPEATABLE &&
           row->faults < MOST_FAULTS && row->seconds < seconds_for_each(self);
}

static void collect(soak *self, const gp_ending *ending) {
    gp_soak_row *row = &self->result->rows[ending->worker];
    gp_soak_worker *worker = &self->workers[ending->worker];
    row->points += worker->points;
    row->points_past_cache += worker->points_past_cache;
    row->seconds += worker->clock.seconds;
    row->cpu_seconds += worker->clock.cpu_seconds;
    switch (gp_judge_soak_worker(worker, ending)) {
    case GP_WORKER_FINISHED: row->state = row->faults ? GP_CPU_FAILED : GP_CPU_PASSED; break;
    case GP_WORKER_FAILED: row->waiting = look_into(self, row, worker); break;
    case GP_WORKER_STOPPED:
        stop_row(row, stop_reason(self) ? stop_reason(self) : worker->error.text);
        break;
    }
    gp_write_log(&self->run.log, "CPU %d ends: %s", row->cpu, gp_cpu_state_names[row->state]);
}

static void run_workers(soak *self) {
    gp_supervisor *supervisor = &self->run.supervisor;
    for (start_workers(self); supervisor->running > 0;) {
        gp_ending ending;
        gp_await_worker(supervisor, GP_ANY_WORKER, &ending);
        collect(self, &ending);
        if (!stop_reason(self)) {
            start_workers(self);
        }
    }
    self->result->signal = supervisor->interrupt;
    for (size_t i = 0; i < self->result->row_count; i++) {
        if (self->result->rows[i].waiting) {
            stop_row(&self->result->rows[i], stop_reason(self));
        }
    }
}

static bool choose_paths(const gp_soak_options *options, gp_path_set *paths, gp_error *error) {
    gp_path_set drawn;
    gp_draw_path_set(&options->paths, options->seed, &drawn);
    for (size_t i = 0; i < (size_t)GP_MOST_PATHS * GP_MAX_PLUGINS && drawn.count < GP_MOST_PATHS;
         i++) {
        const gp_path_set *served = &options->plugins[i % GP_MAX_PLUGINS].paths; /* each in turn */
        const size_t place = i / GP_MAX_PLUGINS;
        if (place < served->count && !gp_has_path(&drawn, served->at[place])) {
            drawn.at[drawn.count++] = served->at[place];
        }
    }
    for (size_t i = 0; i < drawn.count; i++) {
        if (!gp_soak_kernels(options, drawn.at[i])) {
            continue;
        }
        /* So that what would stop every worker is said once. */
        if (!gp_can_open("scalar", drawn.at[i].radix, error)) {
            return false;
        }
        paths->at[paths->count++] = drawn.at[i];
    }
    return paths->count > 0 || gp_fail(error, "no kernel of --kernel covers these paths");
}

static bool make_rows(const gp_cpu_set *cpus, gp_soak_result *result) {
    const size_t count = (size_t)gp_count_cpus(cpus);
    result->rows = calloc(count, sizeof *result->rows);
    result->findings = calloc(count * MOST_FAULTS, sizeof *result->findings);
    if (!result->rows || !result->findings) {
        return false;
    }
    for (int cpu = gp_next_cpu(cpus, 0); cpu >= 0; cpu = gp_next_cpu(cpus, cpu + 1)) {
        result->rows[result->row_count++] =
            (gp_soak_row){.cpu = cpu, .place = gp_place_of_cpu(cpu), .waiting = true};
    }
    return true;
}

static bool supervise(soak *self) {
    const size_t workers = self->result->row_count + 1;
    self->workers = gp_new_shared(workers * sizeof *self->workers);
    const bool enough =
        gp_supervisor_init(&self->run.supervisor, workers, self->run.options->hang_seconds) &&
        self->workers;
    if (enough) {
        run_workers(self);
    }
    gp_supervisor_release(&self->run.supervisor);
    gp_free_shared(self->workers, workers * sizeof *self->workers);
    return enough;
}

bool gp_soak(const gp_soak_options *options, gp_soak_finding_fn *on_finding, gp_soak_result *result,
             gp_error *error) {
    *result = (gp_soak_result){.forbidden = gp_forbidden_cpus()};
    if (!choose_paths(options, &result->paths, error) ||
        !gp_memory_fits("soak", ANSWER_BYTES + GP_SOAK_WORKER_BYTES, error)) {
        return false;
    }
    soak self = {.run = {.options = options}, .on_finding = on_finding, .result = result};
    const uint64_t room = gp_max(gp_memory_room(), ANSWER_BYTES + GP_SOAK_WORKER_BYTES);
    self.most_workers = (size_t)gp_min((room - ANSWER_BYTES) / GP_SOAK_WORKER_BYTES, GP_MAX_CPUS);
    gp_log *log = &self.run.log;
    bool ran =
        gp_open_log(log, options->log) &&
        gp_write_log(log, "soak begins: seed %" PRIu64 ", %g s", options->seed, options->seconds);
    *error = log->error;
    if (ran) {
        ran = (make_rows(&options->cpus, result) &&
               gp_make_answers(&self.run.answers, &result->paths, options->seed,
                               &result->fault_in_answers) &&
               supervise(&self)) ||
              result->fault_in_answers.kind || gp_fail(error, "out of memory");
        gp_write_log(log, "soak ends");
    }
    gp_release_answers(&self.run.answers);
    gp_close_log(log);
    result->log_error = log->error;
    return ran;
}

gp_cpu_set gp_starved_cpus(const gp_soak_result *result) {
    gp_cpu_set starved = {0};
    for (const gp_soak_row *row = result->rows; row < result->rows + result->row_count; row++) {
        if (row->cpu_seconds < row->seconds / 2) {
            gp_add_cpu(&starved, row->cpu);
        }
    }
    return starved;
}

void gp_soak_release(gp_soak_result *result) {
    free(result->rows);
    free(result->findings);
}

bool gp_soak_passed(const gp_soak_result *result) {
    for (size_t i = 0; i < result->row_count; i++) {
        if (result->rows[i].state != GP_CPU_PASSED) {
            return false;
        }
    }
    return true;
}
