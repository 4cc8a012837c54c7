/* The parent of a stress run: it starts the workers, and adds up what they found. */
#include "support/cpus.h"
#include "support/memory.h"
#include "verify/stress/worker.h"
#include "verify/supervisor/supervisor.h"

#include <errno.h>
#include <string.h>

typedef struct {
    gp_stress_queue queue;
    gp_stress_worker workers[GRAYPATH_MAX_THREADS];
} shared_memory;

static void add_coverage(gp_stress_coverage *sum, const gp_stress_coverage *more) {
    for (size_t i = 0; i < sizeof *sum / sizeof(uint64_t); i++) { /* it is all counts */
        ((uint64_t *)sum)[i] += ((const uint64_t *)more)[i];
    }
}

static void describe_failure(const gp_stress_worker *worker, const gp_ending *ending,
                             gp_stress_result *result) {
    const gp_stress_queue *queue = worker->queue;
    const gp_stress_case *drawn = &worker->drawn;
    gp_error *error = &result->error;
    *error = ending->kind ? ending->why : worker->error;
    result->cpu = ending->cpu;
    if (worker->fault.kind) {
        error->text[0] = '\0';
        gp_append_fault(error->text, sizeof error->text, gp_row_name(drawn->kernel),
                        &worker->fault);
        result->cpu = worker->fault.cpu;
    }
    if (worker->ticket >= gp_fixed_tickets(queue)) {
        gp_append_stress_case(error, queue->options, worker->ticket - gp_fixed_tickets(queue),
                              drawn);
    } else {
        gp_append(error->text, sizeof error->text,
                  "\ncase from the fixed list\nreplay: graypath stress --seconds 0 --threads 1");
        gp_append_replay_flags(error, queue->options, drawn->path, drawn->kernel);
    }
}

/* A finding outranks an error, and an earlier ticket a later one. */
static void collect(const gp_stress_worker *worker, const gp_ending *ending,
                    uint64_t *failed_ticket, gp_stress_result *result) {
    add_coverage(&result->coverage, &worker->coverage[worker->whole_coverage]);
    if (worker->threads.shortfall) {
        result->thread_shortfall = worker->threads.shortfall;
    }
    const gp_stress_outcome outcome = ending->kind == GP_WORKER_FINISHED ? worker->outcome
                                      : ending->kind == GP_WORKER_FAILED ? GP_STRESS_FAILED
                                                                         : GP_STRESS_ERROR;
    if (outcome != GP_STRESS_PASSED) {
        worker->queue->stop = true;
    }
    if (outcome == GP_STRESS_FAILED && worker->ticket <= *failed_ticket) {
        *failed_ticket = worker->ticket;
        result->outcome = outcome;
        describe_failure(worker, ending, result);
    } else if (result->outcome == GP_STRESS_PASSED) {
        result->outcome = outcome;
        result->error = ending->kind ? ending->why : worker->error;
    }
}

/* Under a limit on tasks it takes half of the room, as the workers' threads come and go. */
static size_t workers_that_fit(const gp_stress_options *options) {
    const int wanted =
        (int)gp_min((uint64_t)options->workers, gp_memory_room() / GP_STRESS_WORKER_BYTES);
    const int each = gp_stress_worker_tasks(options);
    const int room = gp_room_for_tasks(wanted * each);
    return (size_t)(room == wanted * each ? wanted : room > 2 * each ? room / (2 * each) : 1);
}

static bool run_workers(gp_supervisor *supervisor, shared_memory *shared,
                        gp_stress_result *result) {
    for (size_t i = 0; i < supervisor->count && i == supervisor->running; i++) {
        shared->workers[i].queue = &shared->queue;
        gp_start_worker(supervisor, i, gp_be_stress_worker, &shared->workers[i]);
    }
    result->workers = (int)supervisor->running;
    if (result->workers == 0) {
        return gp_fail(&result->error, "cannot start a worker: %s", strerror(errno));
    }
    for (uint64_t failed_ticket = UINT64_MAX; supervisor->running > 0;) {
        gp_ending ending;
        gp_await_worker(supervisor, GP_ANY_WORKER, &ending);
        collect(&shared->workers[ending.worker], &ending, &failed_ticket, result);
    }
    result->signal = supervisor->interrupt;
    if (result->signal && result->outcome != GP_STRESS_FAILED) {
        result->outcome = GP_STRESS_INTERRUPTED;
    }
    return true;
}

void gp_stress(const gp_stress_options *options, gp_stress_result *result) {
    *result = (gp_stress_result){.outcome = GP_STRESS_ERROR};
    if (!gp_memory_fits("stress", GP_STRESS_WORKER_BYTES, &result->error)) {
        return;
    }
    gp_allowed_cpus(); /* for the workers to inherit */
    shared_memory *shared = gp_new_shared(sizeof *shared);
    gp_supervisor supervisor;
    if (!gp_supervisor_init(&supervisor, workers_that_fit(options), options->hang_seconds) ||
        !shared) {
        gp_fail(&result->error, "out of memory");
    } else {
        shared->queue.options = options;
        shared->queue.next_ticket = options->only_case;
        if (!options->replay) {
            gp_draw_path_set(&options->paths, options->seed, &shared->queue.paths);
        }
        result->outcome = GP_STRESS_PASSED;
        result->outcome =
            run_workers(&supervisor, shared, result) ? result->outcome : GP_STRESS_ERROR;
    }
    gp_supervisor_release(&supervisor);
    gp_free_shared(shared, sizeof *shared);
}
